"""The registers behind the AXI4-Lite port of `decoder`."""

import struct
import zlib
from dataclasses import dataclass
from enum import IntEnum, IntFlag

from nbldpc.errors import InputError

CHECKED_FORMAT = 2  # Format 1 has neither FORMAT nor CHECK.


class Register(IntEnum):
    STATUS = 0x00
    SIGNATURE = 0x04
    LAYERS = 0x08
    BLOCKS = 0x0C
    EDGES = 0x10
    COMMAND = 0x14
    DATA = 0x18
    CHECK = 0x1C
    FORMAT = 0x00  # what a write to the address of STATUS sets


SIZES = (Register.LAYERS, Register.BLOCKS, Register.EDGES)


class Command(IntEnum):
    OPEN = 1
    COMMIT = 2
    CANCEL = 3


class Status(IntFlag):
    OPEN = 1
    READY = 2  # open, and no frame is in the decoder
    LOADED = 4  # a loaded code is in use, not the built-in one
    RELOADABLE = 8
    REFUSED = 16  # the commit of the open reload was refused
    NO_CODE = 32  # a damaged image overwrote the loaded code, so no word is valid


@dataclass(frozen=True)
class ReloadImage:
    """Write the header in order and OPEN, wait for READY, write each word to DATA, then COMMIT."""

    header: dict[Register, int]
    words: list[int]

    @property
    def format(self) -> int:
        return CHECKED_FORMAT if {Register.FORMAT, Register.CHECK} & self.header.keys() else 1

    def crc(self) -> int:
        """The CRC-32 of the sizes and the words, each as four bytes with the lowest first."""
        values = [*(self.header[size] for size in SIZES), *self.words]
        return zlib.crc32(struct.pack(f"<{len(values)}I", *values))

    def with_check(self) -> "ReloadImage":
        """In format 2. An image that has a check value keeps it, and is refused if it is wrong."""
        checked = {
            Register.SIGNATURE: self.header[Register.SIGNATURE],
            Register.FORMAT: CHECKED_FORMAT,
            **{size: self.header[size] for size in SIZES},
            Register.CHECK: self.crc(),
        }
        if self.format == CHECKED_FORMAT:
            for name in ("FORMAT", "CHECK"):
                found, right = self.header.get(Register[name]), checked[Register[name]]
                if found != right:
                    problem = "missing" if found is None else f"{found:#x}, not {right:#x}"
                    raise InputError(f"the image is damaged: {name} is {problem}")
        return ReloadImage(checked, list(self.words))

    def without_check(self) -> "ReloadImage":
        """In format 1, for a core that has no CHECK register."""
        header = {register: self.header[register] for register in (Register.SIGNATURE, *SIZES)}
        return ReloadImage(header, list(self.words))

    def writes(self) -> list[tuple[int, int]]:
        """The address and value of each write, in order."""
        return [
            *self.header.items(),
            (Register.COMMAND, Command.OPEN),
            *((Register.DATA, word) for word in self.words),
            (Register.COMMAND, Command.COMMIT),
        ]
