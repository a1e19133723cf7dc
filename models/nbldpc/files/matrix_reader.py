"""From a matrix file to a Code: its layout, its field and its coefficient convention."""

from collections.abc import Callable, Iterator

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.codes.field import POLYNOMIALS, Field, finite_field
from nbldpc.errors import InputError
from nbldpc.files.conventions import Convention, by_likelihood, convention_named
from nbldpc.files.declaration import Declaration, parse_declaration
from nbldpc.files.detection import detect_layout
from nbldpc.files.frames import read_symbols
from nbldpc.files.layouts import LAYOUTS, Entries, parse
from nbldpc.files.rows import FilePath, display_name, read_rows
from nbldpc.files.tokens import Tokens

_ICD_FIELD = 64


def read_matrix(
    path: FilePath,
    *,
    layout: str | None = None,
    coefficients: str | None = None,
    polynomial: int | None = None,
    codeword: FilePath | None = None,
    on_note: Callable[[str], None],
) -> Code:
    """What the caller leaves out comes from the file, from `codeword`, or else from custom."""
    tokens, declared = _read(path)
    if declared:
        layout = layout or declared.layout
        coefficients = coefficients or declared.coefficients
        polynomial = declared.polynomial if polynomial is None else polynomial
    return interpret(tokens, layout, coefficients, polynomial, codeword, on_note=on_note)


def interpret(
    tokens: Tokens,
    layout: str | None = None,
    coefficients: str | None = None,
    polynomial: int | None = None,
    codeword: FilePath | None = None,
    *,
    on_note: Callable[[str], None],
) -> Code:
    if layout is not None and layout not in LAYOUTS:
        raise InputError(f"layout must be one of {', '.join(LAYOUTS)}, not {layout!r}")
    given = None if coefficients is None else convention_named(coefficients)
    entries = parse(tokens, layout or detect_layout(tokens), given.absent if given else None)

    conventions = [given] if given else by_likelihood(entries.usual_coefficients)
    if entries.layout == "dense":
        conventions = [other for other in conventions if other.lowest == conventions[0].lowest]
    q = entries.q or _field_size(tokens, entries, conventions[0], polynomial)
    conventions = _that_fit(tokens, entries, conventions, q)
    try:
        field = finite_field(q, polynomial)
    except InputError as error:
        raise InputError(f"{tokens.name}: {error}") from None

    def code_with(convention: Convention, field: Field) -> Code:
        elements = convention.elements(tokens.at(entries.positions), field)
        return Code.from_edges(
            tokens.name, field, entries.shape, entries.rows, entries.columns, elements
        )

    convention, remarks = conventions[0], []
    if codeword is not None:
        words = known_words(codeword, entries.shape[1], q)
        readings = ((each, over) for over in _fields(field, polynomial) for each in conventions)
        found = next((each for each in readings if code_with(*each).is_codeword(words).all()), None)
        if found is None:
            raise InputError(
                f"{display_name(codeword)} is not a codeword of {tokens.name} with coefficients "
                + " or ".join(each.name for each in conventions)
            )
        convention, field = found
        remarks.append(
            f"coefficients {convention.name} and polynomial {field.polynomial:#x} fit the codeword"
        )
    elif not given:
        remarks.append(
            f"assuming coefficients {convention.name}, as the values do not settle the convention "
            "(set it with --coefficients or --codeword)"
        )
    if entries.layout == "dense" and polynomial is None:
        remarks.append(f"assuming GF({q}), the smallest that fits (set it with --polynomial)")
    code = code_with(convention, field)
    if (empty := np.flatnonzero(code.column_degrees == 0)).size:
        remarks.append(
            f"{empty.size} empty column(s), which no check protects, "
            f"the first being column {empty[0] + 1} (counting from 1)"
        )
    if remarks:
        on_note(f"{tokens.name}: layout {entries.layout}; {'; '.join(remarks)}")
    return code


def known_words(path: FilePath, n: int, q: int) -> Ints:
    """The first few words of a file that are not all zero, as that one fits every code."""
    words: list[Ints] = []
    for word in read_symbols(path, n, q):
        if word.any():
            words.append(word)
        if len(words) == 16:
            break
    if not words:
        raise InputError(f"{display_name(path)}: the all-zero word fits every convention")
    return np.array(words)


def _read(path: FilePath) -> tuple[Tokens, Declaration | None]:
    declared = None

    def on_comment(place: str, comment: str) -> None:
        nonlocal declared
        declared = parse_declaration(place, comment) or declared

    rows = read_rows(path, whole_numbers=True, on_comment=on_comment)
    return Tokens(display_name(path), rows), declared


def _field_size(
    tokens: Tokens, entries: Entries, convention: Convention, polynomial: int | None
) -> int:
    """q for a layout without a header."""
    if polynomial is not None:
        if not 4 <= polynomial < 512:
            raise InputError(f"{tokens.name}: polynomial {polynomial:#x} must have degree 2 to 8")
        return 1 << (polynomial.bit_length() - 1)
    if entries.layout == "icd":
        return _ICD_FIELD
    values = tokens.at(entries.positions)
    if (values == convention.lowest).all():
        raise InputError(
            f"{tokens.name}: every entry is 1, so this is a binary matrix; "
            "to use it over a larger field, name that with --polynomial"
        )
    return next((q for q in POLYNOMIALS if values.max() <= convention.highest(q)), max(POLYNOMIALS))


def _that_fit(
    tokens: Tokens, entries: Entries, conventions: list[Convention], q: int
) -> list[Convention]:
    values = tokens.at(entries.positions)
    if fitting := [each for each in conventions if not each.outside(values, q).any()]:
        return fitting
    nearest = min(conventions, key=lambda each: int(each.outside(values, q).sum()))
    position = int(entries.positions[nearest.outside(values, q)].min())
    tokens.fail(
        position,
        f"coefficient {tokens.values[position]} is outside {nearest.lowest} to "
        f"{nearest.highest(q)}, the range of {nearest.name} in GF({q})",
    )


def _fields(first: Field, polynomial: int | None) -> Iterator[Field]:
    """`first`, then the field on each other primitive polynomial unless the user has named one."""
    yield first
    if polynomial is None:
        for other in range(first.q + 1, 2 * first.q, 2):
            try:
                if other != first.polynomial:
                    yield finite_field(first.q, other)
            except InputError:
                continue
