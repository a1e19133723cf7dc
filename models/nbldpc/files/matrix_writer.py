"""From a Code to a matrix file that reads back as the same code."""

from collections.abc import Iterator

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.errors import InputError
from nbldpc.files.conventions import Convention, convention_named
from nbldpc.files.declaration import Declaration
from nbldpc.files.frames import format_symbols
from nbldpc.files.layouts import USUAL_COEFFICIENTS
from nbldpc.files.limits import MAX_MATRIX_VALUES
from nbldpc.files.matrix_reader import interpret
from nbldpc.files.rows import Row
from nbldpc.files.tokens import Tokens

WRITTEN_LAYOUTS = ("full", "rowpairs", "split", "dense")


def matrix_lines(code: Code, layout: str, coefficients: str | None = None) -> Iterator[str]:
    """Bare integers, and one comment more if a reader could not tell the code from them alone.

    The comment comes last, where a program that reads as many numbers as it needs never meets it.
    """
    if layout not in WRITTEN_LAYOUTS:
        raise InputError(f"layout must be one of {', '.join(WRITTEN_LAYOUTS)}, not {layout!r}")
    convention = convention_named(coefficients or USUAL_COEFFICIENTS[layout])
    if layout == "dense" and code.n * code.checks > MAX_MATRIX_VALUES:
        raise InputError(
            f"a dense {code.checks} x {code.n} matrix is beyond the limit of "
            f"{MAX_MATRIX_VALUES} values: use another layout"
        )
    yield from map(format_symbols, _rows(code, layout, convention))
    if not _reads_back(code, _rows(code, layout, convention)):
        yield str(Declaration(layout, convention.name, code.field.polynomial))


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
    if layout == "full":
        yield np.array([code.column_degrees.max(), code.row_degrees.max()])
    yield code.column_degrees
    yield code.row_degrees
    if layout == "split":
        yield from np.split(code.columns, row_ends)
        yield from np.split(values, row_ends)
        return
    if layout == "full":
        pairs = np.column_stack([code.rows + 1, values])[np.argsort(code.columns, kind="stable")]
        yield from np.split(pairs.ravel(), 2 * np.cumsum(code.column_degrees)[:-1])
    yield from np.split(np.column_stack([code.columns + 1, values]).ravel(), 2 * row_ends)


def _reads_back(code: Code, rows: Iterator[Ints]) -> bool:
    tokens = Tokens(code.name, (Row("", row.astype(np.float64)) for row in rows if row.size))
    try:
        return interpret(tokens, on_note=lambda _: None).fingerprint == code.fingerprint
    except InputError:
        return False
