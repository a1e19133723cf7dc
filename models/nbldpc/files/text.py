"""From text as people save it to lines and fields: the one place that decodes it."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import count
from typing import BinaryIO

from nbldpc.errors import InputError
from nbldpc.files.limits import MAX_LINE_CHARACTERS
from nbldpc.files.signatures import ARCHIVES

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_PLAIN_FORMS = str.maketrans(
    {
        "\ufeff": "",  # files joined end to end keep their marks
        "\u200b": "",
        "\u2212": "-",
        "\u2013": "-",
        "\u221e": "inf",
    }
    | {chr(plain + 0xFEE0): chr(plain) for plain in range(0x21, 0x7F)}  # full-width forms
)
_BRACKETS = str.maketrans(dict.fromkeys("[]{}'\x1a", " "))
# Not one value in parentheses, which is how a spreadsheet may write a negative number.
_GROUP = re.compile(r"\(\s*(\d+[\s,]+-?\d+)\s*\)")
# A spreadsheet's #N/A and a C library's 1.#INF stand for values, so they start no comment.
_COMMENT = re.compile(r'^\s*"?[%!`]|\s%|//|#(?!N/A|NUM!|DIV/0!|VALUE!|REF!|NAME\?|INF|IND|QNAN)')
_SPACED_DECIMAL_COMMAS = re.compile(r"[^\s,.]+(,\d[^\s,.]*)?(\s+[^\s,.]+(,\d[^\s,.]*)?)+")


def lines(name: str, stream: BinaryIO, head: bytes) -> Iterator[tuple[int, str]]:
    """Numbered lines of a stream that starts with `head`, whatever its encoding and line ends."""
    for magic, kind in ARCHIVES.items():
        if head.startswith(magic):
            raise InputError(f"{name} is {kind}: unpack it, or save it as text or .npy")
    # Numbers are ASCII in every code page, so other bytes can be only in titles and comments.
    text = io.TextIOWrapper(stream, encoding=_encoding(head), errors="replace")
    try:
        for number in count(1):
            line = text.readline(MAX_LINE_CHARACTERS + 1)
            if not line:
                return
            if "\0" in line:
                raise InputError(f"{name}, line {number}: binary data, not text or .npy")
            if len(line) > MAX_LINE_CHARACTERS:
                raise InputError(
                    f"{name}, line {number}: beyond the limit of {MAX_LINE_CHARACTERS} characters"
                )
            yield number, line if line.isascii() else line.translate(_PLAIN_FORMS)
    finally:
        if not stream.closed:
            text.detach()


def without_comment(line: str) -> str:
    if any(mark in line for mark in "#%!/`"):
        line = _COMMENT.split(line, maxsplit=1)[0]
    return line.strip()


def fields(line: str, *, whole_numbers: bool) -> list[str]:
    """The fields of a line, with decimal commas turned into points."""
    if any(mark in line for mark in "[]{}'\x1a"):
        line = line.translate(_BRACKETS).strip()
    if whole_numbers and "(" in line:
        line = _GROUP.sub(r" \1 ", line)
    if '"' in line and ";" not in line and "\t" not in line:
        try:
            line = ";".join(next(csv.reader([line], skipinitialspace=True)))
        except csv.Error:
            return [line]
    line = line.replace('"', " ").strip()
    if "," in line:
        decimal = (";" in line.rstrip("; \t") and ", " not in line) or (
            ("\t" in line or not whole_numbers) and _SPACED_DECIMAL_COMMAS.fullmatch(line)
        )
        line = line.replace(",", "." if decimal else " ")
    return line.replace(";", " ").replace("|", " ").split()


def _encoding(head: bytes) -> str:
    for marks, encoding in _MARKS:
        if head.startswith(marks):
            return encoding
    zeros = [byte == 0 for byte in head[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else "utf-8"
