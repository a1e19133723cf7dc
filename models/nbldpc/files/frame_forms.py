"""Received frames in each of their forms, from a file or an array, checked value by value."""

import os
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from nbldpc.arrays import Floats
from nbldpc.codes.code import Code
from nbldpc.errors import InputError
from nbldpc.files.bit_strings import HexReader, read_binary_line
from nbldpc.files.frames import of_width, read_bit_values, read_costs
from nbldpc.files.rows import FilePath, Row, display_name, read_rows

FORMS = ("llr", "hard", "hex", "bytes", "probability")
HARD_FORMS = ("hard", "hex")


def read_frames(
    code: Code, source: ArrayLike | FilePath, form: str = "llr", cost_input: bool = False
) -> Iterator[Floats]:
    """Frames of n * m values, or of (n, q) with `cost_input`.

    Values stay as they are, except that a hard bit becomes +1 for a 0 and -1 for a 1.
    """
    if form not in FORMS:
        raise InputError(f"input must be one of {', '.join(FORMS)}, not {form!r}")
    if cost_input and form not in ("llr", "probability"):
        raise InputError(
            f"--cost-input takes q costs a symbol, or q probabilities with --input probability; "
            f"--input {form} has one value a bit"
        )
    if isinstance(source, str | os.PathLike):
        rows = _file_rows(code, source, form, cost_input)
    else:
        rows = _array_rows(code, source, form, cost_input)
    if form in HARD_FORMS:
        return _signs(rows)
    frames = _bytes(rows) if form == "bytes" else _reals(rows, form)
    return (frame.reshape(code.n, code.q) for frame in frames) if cost_input else frames


def numeric_array(values: ArrayLike, what: str, kinds: str = "iuf") -> np.ndarray:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{what} must all have one length") from None
    if array.dtype.kind not in kinds:
        hard = '; for hard bits give input="hard"' * (what == "frames" and array.dtype.kind in "bU")
        raise InputError(f"{what} must be real numbers, not {array.dtype}{hard}")
    return array


def _file_rows(code: Code, path: FilePath, form: str, cost_input: bool) -> Iterable[Row]:
    n, m = code.n, code.field.m
    if cost_input:
        frames = enumerate(read_costs(path, n, code.q), 1)
        return (Row(f"{display_name(path)}, frame {at}", each.ravel()) for at, each in frames)
    if form not in HARD_FORMS:
        what = {"llr": "LLRs", "bytes": "bytes", "probability": "probabilities"}[form]
        return read_bit_values(path, n, m, what, raw_bytes=form == "bytes")
    if form == "hard":
        return read_bit_values(path, n, m, "bits", raw_bytes=True, read_line=read_binary_line)
    reader = HexReader(code)
    rows = read_rows(path, whole_numbers=False, width=n * m, read_line=reader.read_line)
    return _unpacked(code, rows, reader)


def _array_rows(code: Code, source: ArrayLike, form: str, cost_input: bool) -> Iterable[Row]:
    n, width = code.n, code.q if cost_input else code.field.m
    if form in HARD_FORMS and isinstance(source, list | tuple) and _are_strings(source):
        return _string_rows(code, [str(line) for line in source], form)
    if isinstance(source, bytes | bytearray) and form != "llr":
        size = -(-n * width // 8) if form == "hex" else n * width
        source = np.frombuffer(source, np.uint8)
        source = source if len(source) % size else source.reshape(-1, size)
    values = numeric_array(source, "frames", "biuf" if form == "hard" else "iuf").astype(np.float64)
    if form == "hex":
        return _unpacked(code, _numbered(np.atleast_2d(values)), HexReader(code))
    if not {values.shape, values.shape[1:]} & {(n * width,), (n, width)}:
        raise InputError(
            f"frames must have shape (frames, {n * width}) or (frames, {n}, {width}), "
            f"or be one such frame, not {values.shape}"
        )
    if np.isnan(values).any():
        raise InputError(f"frames{np.argwhere(np.isnan(values))[0].tolist()} is NaN")
    return _numbered(values.reshape(-1, n * width))


def _are_strings(items: Iterable[object]) -> bool:
    return all(isinstance(item, str) for item in items)


def _numbered(frames: Floats) -> Iterator[Row]:
    return (Row(f"frames[{index}]", frame.ravel()) for index, frame in enumerate(frames))


def _string_rows(code: Code, lines: list[str], form: str) -> Iterator[Row]:
    read_line = HexReader(code).read_line if form == "hex" else read_binary_line
    for index, line in enumerate(lines):
        if (bits := read_line(place := f"frames[{index}]", line)) is None:
            raise InputError(f"{place}: {line[:40]!r} is not a frame of {form} digits")
        yield from of_width([Row(place, bits)], code.n * code.field.m, "bits")


def _unpacked(code: Code, rows: Iterable[Row], reader: HexReader) -> Iterator[Row]:
    """An array holds hexadecimal frames as packed bytes, the way numpy.packbits gives them."""
    for row in rows:
        if len(row.values) == code.n * code.field.m:
            yield row
            continue
        row.refuse(~np.isin(row.values, range(256)), "is not a byte, 0 to 255")
        bits = reader.read_line(row.place, row.values.astype(np.uint8).tobytes().hex())
        if bits is None:
            raise InputError(f"{row.place} is empty")
        yield Row(row.place, bits)


def _signs(rows: Iterable[Row]) -> Iterator[Floats]:
    """From 0 and 1; or from +1 and -1, among which a 0 is an erasure."""
    signed = None
    for row in rows:
        values = row.values
        row.refuse(~np.isin(values, (-1, 0, 1)), "is not a hard bit: 0 or 1, or else +1 or -1")
        if signed is None and (values != 1).any():
            signed = np.count_nonzero(values < 0) > np.count_nonzero(values == 0)
        if not signed:
            row.refuse(values < 0, "stands among bits that are 0 or 1")
        yield values if signed else 1 - 2 * values


def _bytes(rows: Iterable[Row]) -> Iterator[Floats]:
    lowest = highest = 0.0
    for row in rows:
        values = row.values
        wrong = (values != np.rint(values)) | (values < -128) | (values > 255)
        row.refuse(wrong, "is not a byte: a whole number from 0 to 255, or from -128 to 127")
        lowest, highest = min(lowest, values.min()), max(highest, values.max())
        if lowest < 0 and highest > 127:
            wrong = values < 0 if values.min() < 0 else values > 127
            row.refuse(wrong, "fits neither bytes from 0 to 255 nor, with the rest, -128 to 127")
        yield values


def _reals(rows: Iterable[Row], form: str) -> Iterator[Floats]:
    for row in rows:
        if form == "probability":
            row.refuse((row.values < 0) | (row.values > 1), "is not a probability, 0 to 1")
        yield row.values
