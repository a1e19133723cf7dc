"""From a matrix file to a Code: which numbers of which file are H."""

import os
import re
from collections.abc import Callable
from dataclasses import replace

from nbldpc.codes.code import Code
from nbldpc.errors import InputError
from nbldpc.files.declaration import Declaration, parse_declaration
from nbldpc.files.interpretation import Given, code_of, code_of_tokens, interpret, known_words
from nbldpc.files.matlab import MatlabFile, Variable, listed
from nbldpc.files.rows import STANDARD_INPUT, FilePath, display_name, open_input, peek, read_rows
from nbldpc.files.signatures import is_matlab
from nbldpc.files.tables import table_entries
from nbldpc.files.tokens import Tokens

__all__ = ["interpret", "known_words", "read_matrix"]


def read_matrix(
    path: FilePath,
    *,
    layout: str | None = None,
    coefficients: str | None = None,
    polynomial: int | None = None,
    codeword: FilePath | None = None,
    variable: str | None = None,
    values: FilePath | None = None,
    on_note: Callable[[str], None],
) -> Code:
    """What the caller leaves out comes from the file, from `codeword`, or else from custom."""
    given = Given(layout, coefficients, polynomial, codeword, on_note)
    if values is not None and layout is not None:
        raise InputError("--layout does not apply to two tables: with --values, leave it out")
    source, declared = _read(path)
    if isinstance(source, MatlabFile):
        given = replace(given, field_size=source.field_size)
        if values is not None:
            return _matlab_tables(source, variable, values, given)
        if variable is not None:
            return _variable_code(source.named(variable), given)
        return _only_code(source, given)
    if variable is not None:
        raise InputError(f"--variable picks from a MATLAB file, and {source.name} is none")
    if values is not None:
        return _tables_code(source, _values_file(values), given)
    if declared:
        given = replace(
            given,
            layout=layout or declared.layout,
            coefficients=coefficients or declared.coefficients,
            polynomial=declared.polynomial if polynomial is None else polynomial,
        )
    return code_of_tokens(source, given)


def _read(path: FilePath) -> tuple[Tokens | MatlabFile, Declaration | None]:
    declared, octave_variables = None, 0

    def on_comment(place: str, comment: str) -> None:
        nonlocal declared, octave_variables
        # Octave saves text by default. One full matrix reads as it is; anything else would not.
        octave_variables += bool(re.fullmatch(r"# type: [a-z0-9 ]*(matrix|scalar)\s*", comment))
        if octave_variables > 1 or re.fullmatch(r"# type: sparse [a-z ]*matrix\s*", comment):
            raise InputError(f"{place}: Octave's text format is not read: use save -v7")
        declared = parse_declaration(place, comment) or declared

    with open_input(path) as stream:
        if is_matlab(peek(stream)):
            return MatlabFile(display_name(path), stream.read()), None
        rows = read_rows(path, whole_numbers=True, on_comment=on_comment, stream=stream)
        return Tokens(display_name(path), rows), declared


def _variable_code(variable: Variable, given: Given) -> Code:
    if variable.is_sparse and given.layout in (None, "dense"):
        return code_of(*variable.sparse_entries(), given)
    return code_of_tokens(variable.tokens(), given)


def _only_code(file: MatlabFile, given: Given) -> Code:
    """The code of the one variable that can be H."""
    able = matrices = file.matrices
    if len(matrices) > 1:
        trial = replace(given, codeword=None, on_note=lambda _: None)
        able = [each for each in matrices if _can_be_h(each, trial)]
    if len(able) > 1:
        raise InputError(
            f"{file.name}: several variables could be H: {listed(able)}. Pick one with --variable"
        )
    if not able:
        advice = (
            ". For a table of columns and one of coefficients, give --variable NAME --values NAME; "
            "--variable alone says why one is refused"
        )
        raise InputError(
            f"{file.name}: no variable is a parity-check matrix by itself; "
            f"it has {file.contents()}{advice * bool(matrices)}"
        )
    return _variable_code(able[0], given)


def _can_be_h(variable: Variable, given: Given) -> bool:
    try:
        _variable_code(variable, given)
    except InputError:
        return False
    return True


def _matlab_tables(file: MatlabFile, name: str | None, values: FilePath, given: Given) -> Code:
    is_name = isinstance(values, str) and (
        values in file.variables or not (values == STANDARD_INPUT or os.path.lexists(values))
    )
    weights = file.named(str(values)).tokens() if is_name else _values_file(values)
    if name is None:
        others = [each for each in file.matrices if not (is_name and each.name == values)]
        if len(others) != 1:
            raise InputError(
                f"{file.name}: pick the table of columns with --variable; it has {file.contents()}"
            )
        name = others[0].name
    return _tables_code(file.named(name).tokens(), weights, given)


def _values_file(path: FilePath) -> Tokens:
    source, _ = _read(path)
    if isinstance(source, Tokens):
        return source
    if len(source.matrices) != 1:
        raise InputError(
            f"{source.name} must hold one matrix to serve as --values; it has {source.contents()}"
        )
    return source.matrices[0].tokens()


def _tables_code(indices: Tokens, values: Tokens, given: Given) -> Code:
    entries, reading = table_entries(indices, values)
    return code_of(values, entries, given, name=indices.name, remark=reading)
