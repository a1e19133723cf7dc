"""The register writes that load a new code into a running core."""

from dataclasses import dataclass
from enum import IntEnum, IntFlag

from nbldpc.cores.layer1.design import Layer1Design


class Register(IntEnum):
    STATUS = 0x00
    SIGNATURE = 0x04
    LAYERS = 0x08
    BLOCKS = 0x0C
    EDGES = 0x10
    COMMAND = 0x14
    DATA = 0x18


class Command(IntEnum):
    OPEN = 1
    COMMIT = 2
    CANCEL = 3


class Status(IntFlag):
    OPEN = 1
    READY = 2  # open, and no frame is in the decoder
    LOADED = 4  # a loaded code is in use, not the built-in one
    RELOADABLE = 8


@dataclass(frozen=True)
class ReloadImage:
    """Write the header and OPEN, wait for READY, write each word to DATA, then COMMIT."""

    header: dict[Register, int]
    words: list[int]


def reload_image(design: Layer1Design) -> ReloadImage:
    tables = design.tables()
    header = {
        Register.SIGNATURE: design.signature,
        Register.LAYERS: len(tables["layer"]),
        Register.BLOCKS: len(tables["block"]),
        Register.EDGES: len(tables["edge"]),
    }
    words = [
        entry.value >> shift & 0xFFFF_FFFF
        for entries in tables.values()
        for entry in entries
        for shift in range(0, entry.width, 32)
    ]
    return ReloadImage(header, words)
