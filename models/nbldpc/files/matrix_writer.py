"""From a Code to a matrix file that reads back as the same code."""

from collections.abc import Iterator

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.errors import InputError
from nbldpc.files.conventions import Convention, convention_named
from nbldpc.files.declaration import Declaration
from nbldpc.files.frames import format_symbols
from nbldpc.files.interpretation import interpret
from nbldpc.files.layouts import USUAL_COEFFICIENTS
from nbldpc.files.limits import MAX_MATRIX_VALUES
from nbldpc.files.rows import Row
from nbldpc.files.tokens import Tokens

WRITTEN_LAYOUTS = ("full", "rowpairs", "split", "dense", "padded")
_USUAL_COEFFICIENTS = USUAL_COEFFICIENTS | {"padded": "vec"}


def matrix_lines(code: Code, layout: str, coefficients: str | None = None) -> Iterator[str]:
    """Bare integers, and one comment more if a reader could not tell the code from them alone.

    The comment comes last, where a program that reads as many numbers as it needs never meets it.
    """
    if layout not in WRITTEN_LAYOUTS:
        raise InputError(f"layout must be one of {', '.join(WRITTEN_LAYOUTS)}, not {layout!r}")
    convention = convention_named(coefficients or _USUAL_COEFFICIENTS[layout])
    if layout == "dense" and code.n * code.checks > MAX_MATRIX_VALUES:
        raise InputError(
            f"a dense {code.checks} x {code.n} matrix is beyond the limit of "
            f"{MAX_MATRIX_VALUES} values: use another layout"
        )
    yield from map(format_symbols, _rows(code, layout, convention))
    if not _reads_back(code, _rows(code, layout, convention)):
        read_as = "full" if layout == "padded" else layout
        yield str(Declaration(read_as, convention.name, code.field.polynomial))


def _rows(code: Code, layout: str, convention: Convention) -> Iterator[Ints]:
    values = convention.values(code.coefficients, code.field)
    row_ends = code.row_starts[1:-1]
    if layout == "dense":
        for edges in np.split(np.arange(code.edges), row_ends):
            row = np.full(code.n, convention.absent)
            row[code.columns[edges]] = values[edges]
            yield row
        return
    yield np.array([code.n, code.checks, code.q])
    if layout in ("full", "padded"):
        yield np.array([code.column_degrees.max(), code.row_degrees.max()])
    yield code.column_degrees
    yield code.row_degrees
    if layout == "split":
        yield from np.split(code.columns, row_ends)
        yield from np.split(values, row_ends)
        return
    padded = layout == "padded"
    if layout != "rowpairs":
        pairs = np.column_stack([code.rows + 1, values])[np.argsort(code.columns, kind="stable")]
        yield from _lists(pairs, code.column_degrees, padded)
    yield from _lists(np.column_stack([code.columns + 1, values]), code.row_degrees, padded)


def _lists(pairs: Ints, degrees: Ints, padded: bool) -> Iterator[Ints]:
    width = 2 * int(degrees.max())
    for line in np.split(pairs.ravel(), 2 * np.cumsum(degrees)[:-1]):
        yield np.pad(line, (0, width - len(line))) if padded else line


def _reads_back(code: Code, rows: Iterator[Ints]) -> bool:
    tokens = Tokens(code.name, (Row("", row.astype(np.float64)) for row in rows if row.size))
    try:
        return interpret(tokens, on_note=lambda _: None).fingerprint == code.fingerprint
    except InputError:
        return False
