"""What kind of file starts with these bytes. A file's name never decides."""

import re
import struct

ARCHIVES = {b"\x1f\x8b": "a gzip file", b"PK\x03\x04": "a zip, .npz or spreadsheet file"}

_HDF5 = b"\x89HDF\r\n\x1a\n"
_VERSION_5 = (b"\x00\x01IM", b"\x01\x00MI")


def is_matlab(head: bytes) -> bool:
    """Of any version, and also if it is cut inside its header."""
    return (
        is_hdf5(head)
        or head[124:128] in _VERSION_5
        or (head.startswith(b"MATLAB 5.0 MAT-file") and len(head) < 128)
        or any(_is_version_4(head, order) for order in "<>")
    )


def is_hdf5(head: bytes) -> bool:
    """What MATLAB writes with -v7.3, and Octave with -hdf5."""
    return head.startswith((_HDF5, b"MATLAB 7.3 MAT-file"))


def is_raw(head: bytes) -> bool:
    """Bytes that stand for themselves, as a demodulator writes them, and not text of numbers."""
    if head.startswith((b"\x1f\x8b\x08", b"PK\x03\x04")):
        return False
    characters = head.replace(b"\0", b"")  # UTF-16 is half zeros
    numeric = len(re.findall(rb"[\d\s,;.-]", characters))
    unprintable = len(re.findall(rb"[^\s -~]", head))
    return numeric <= 0.4 * len(characters) and unprintable > 0.1 * len(head)


def _is_version_4(head: bytes, order: str) -> bool:
    """It has no mark, so go by the header of its first variable."""
    if len(head) < 22:
        return False
    kind, rows, columns, imaginary, length = struct.unpack_from(f"{order}5I", head)
    return (
        re.fullmatch(r"[01]0[0-5][0-2]", f"{kind:04}") is not None
        and max(rows, columns) < 1 << 31
        and imaginary < 2
        and re.fullmatch(rb"[A-Za-z_]\w*\0", head[20 : 20 + length]) is not None
    )
