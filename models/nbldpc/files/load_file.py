"""A reload image as text: a title, then the address and value of each register write."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from nbldpc.cores.registers import CHECKED_FORMAT, SIZES, Command, Register, ReloadImage
from nbldpc.errors import InputError
from nbldpc.files import text

_TITLE = re.compile(r"# nbldpc-load (\d{1,9}): ?(.*)")
_WRITE = re.compile(r"0x([0-9a-f]{1,2})\s+0x([0-9a-f]{1,8})", re.IGNORECASE)
_OPEN, _COMMIT = (Register.COMMAND, Command.OPEN), (Register.COMMAND, Command.COMMIT)


@dataclass(frozen=True)
class LoadFile:
    image: ReloadImage
    title: str = "address and value of each write"

    def lines(self) -> Iterator[str]:
        yield f"# nbldpc-load {self.image.format}: {self.title}"
        for address, value in self.image.writes():
            yield f"0x{address:02x} 0x{value:08x}"


def read_load_file(path: str | os.PathLike[str]) -> LoadFile:
    """A file of either format. InputError if it is not whole, or fails its check value."""
    name = os.fspath(path)
    with Path(path).open("rb") as stream:
        lines = [(at, line.strip()) for at, line in text.lines(name, stream, stream.peek(8))]
    title = _TITLE.fullmatch(lines[0][1]) if lines else None
    if not title:
        raise InputError(f"{name} is no load file: those begin with `# nbldpc-load`")
    version = int(title[1])
    if version not in (1, CHECKED_FORMAT):
        raise InputError(f"{name} has format {version}, and this nbldpc reads 1 and 2")

    writes = []
    for number, line in lines:
        if content := line.partition("#")[0].strip():
            if not (write := _WRITE.fullmatch(content)):
                raise InputError(f"{name}, line {number}: not a hexadecimal address and value")
            writes.append((number, int(write[1], 16), int(write[2], 16)))

    registers = [Register.SIGNATURE, *SIZES]
    if version == CHECKED_FORMAT:
        registers = [Register.SIGNATURE, Register.FORMAT, *SIZES, Register.CHECK]
    values = [value for _, _, value in writes]
    if len(values) < len(registers) + 3 or writes[-1][1:] != _COMMIT:
        raise InputError(f"{name} is cut short: it must have table words, and end with a commit")
    image = ReloadImage(dict(zip(registers, values, strict=False)), values[len(registers) + 1 : -1])
    for (number, *found), expected in zip(writes, image.writes(), strict=True):
        if tuple(found) != expected:
            wanted = "open" if expected == _OPEN else f"a write to 0x{expected[0]:02x}"
            raise InputError(f"{name}, line {number}: format {version} has {wanted} here")
    try:
        image.with_check()
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return LoadFile(image, title[2])
