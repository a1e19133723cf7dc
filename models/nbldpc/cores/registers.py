"""The registers behind the AXI4-Lite port of `decoder`."""

from dataclasses import dataclass
from enum import IntEnum, IntFlag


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
