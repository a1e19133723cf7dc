"""H as two tables of one shape: the columns of each check, and their coefficients."""

from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Bools, Ints
from nbldpc.errors import InputError
from nbldpc.files.layouts import Entries
from nbldpc.files.limits import MAX_EDGES, MAX_ROWS, require_matrix_size
from nbldpc.files.tokens import Tokens

MAX_TABLE_CELLS = 4 * MAX_EDGES


@dataclass(frozen=True, eq=False)
class _Table:
    tokens: Tokens
    positions: Ints  # of each cell among the tokens; -1 beyond the end of a short line

    @classmethod
    def of(cls, tokens: Tokens) -> "_Table":
        widths = tokens.widths
        if len(widths) * widths.max() > MAX_TABLE_CELLS:
            raise InputError(f"{tokens.name}: beyond the limit of {MAX_TABLE_CELLS} table cells")
        positions = np.full((len(widths), widths.max()), -1)
        positions[np.arange(widths.max()) < widths[:, None]] = np.arange(len(tokens))
        return cls(tokens, positions)

    @property
    def grid(self) -> Ints:
        return np.where(self.positions < 0, -1, self.tokens.at(self.positions))

    def transposed(self) -> "_Table":
        return _Table(self.tokens, self.positions.T)

    def without_first_line(self) -> "_Table":
        return _Table(self.tokens, self.positions[1:, : self.tokens.widths[1:].max()])


def as_grid(tokens: Tokens) -> Ints:
    """The lines of a file as the rows of an array, with -1 beyond the end of a short one."""
    return _Table.of(tokens).grid


def has_size_line(grid: Ints) -> bool:
    """Whether a table of indices starts with a line that gives N and M."""
    if min(grid.shape) < 2:
        return False
    largest, sizes = int(grid[1:].max()), sorted(grid[0, :2])
    return any(sizes == sorted([len(grid) - 1, largest + base]) for base in (0, 1))


def repeats(grid: Ints, used: Bools) -> Bools:
    """The lines that hold a number twice among their used cells."""
    ordered = np.sort(np.where(used, grid, -1), axis=1)
    return np.asarray(((np.diff(ordered, axis=1) == 0) & (ordered[:, 1:] >= 0)).any(axis=1))


def table_entries(indices: Tokens, values: Tokens) -> tuple[Entries, str]:
    """H's entries, with their positions among `values`, and how the tables were read.

    A line may be a row of H or a column, or the tables may be transposed. Indices count from 0 if
    there is such an index, and short lists end early or are padded with 0 or -1.
    """
    table, coefficients = _of_one_shape(_Table.of(indices), _Table.of(values))
    indices.refuse(
        table.positions,
        (table.grid < -1) | (table.grid > MAX_ROWS),
        lambda value: f"index {value} is outside 0 to {MAX_ROWS}",
    )
    readings = [(table, coefficients), (table.transposed(), coefficients.transposed())]
    faults = [_faults(each.grid, _used(each.grid, other.grid)) for each, other in readings]
    transposed = faults[1] < faults[0]
    table, coefficients = readings[transposed]
    grid, weights = table.grid, coefficients.grid
    used = _used(grid, weights)
    _require_agreement(table, coefficients, used)

    lists: Ints = np.nonzero(used)[0]
    first = int(grid[used].min() > 0)
    items, shape = grid[used] - first, (len(grid), int(grid.max()) + 1 - first)
    by_column = shape[0] > shape[1]
    if by_column:
        lists, items, shape = items, lists, shape[::-1]
    require_matrix_size(indices.name, rows=shape[0], columns=shape[1], edges=len(items))
    exponents = (weights[used] == 0).any() or (values.at(coefficients.positions)[~used] == -1).any()
    positions = coefficients.positions[used]
    entries = Entries("tables", "exp" if exponents else "vec", shape, None, lists, items, positions)
    owner, member = ("column", "rows") if by_column else ("row", "columns")
    holder = "column of the table" if transposed else "line"
    return entries, f"each {holder} lists the {member} of one {owner} of H, counting from {first}"


def _of_one_shape(table: _Table, coefficients: _Table) -> tuple[_Table, _Table]:
    if has_size_line(table.grid):
        sizes = table.grid[0, :2].tolist()
        if coefficients.grid[0, :2].tolist() == sizes and len(coefficients.positions) > 1:
            table, coefficients = table.without_first_line(), coefficients.without_first_line()
        elif len(table.positions) - 1 in coefficients.positions.shape:
            table = table.without_first_line()
    shape, other = table.positions.shape, coefficients.positions.shape
    if shape == other:
        return table, coefficients
    if shape == other[::-1]:
        return table, coefficients.transposed()
    raise InputError(
        f"{table.tokens.name} is a table of {shape[0]} x {shape[1]}, but its coefficients in "
        f"{coefficients.tokens.name} are {other[0]} x {other[1]}"
    )


def _used(grid: Ints, weights: Ints) -> Bools:
    """Tells the index 0 from the 0 that pads a table which counts from 1."""
    zero, blank = grid == 0, weights <= 0
    if np.array_equal(grid <= 0, blank) and (weights[grid > 0] > 0).all():
        return grid > 0
    trailing = np.logical_and.accumulate((grid <= 0)[:, ::-1], axis=1)[:, ::-1]
    rising = ((np.diff(grid, axis=1) > 0) | trailing[:, 1:]).all()
    if not (zero & ~trailing).any() and (rising or blank[zero].all()):
        return grid > 0
    # It counts from 0, and may be padded with zeros all the same.
    padding = zero & trailing & blank & (rising or repeats(grid, grid >= 0).any())
    return np.asarray((grid >= 0) & ~padding & ~(zero & (weights < 0)))


def _faults(grid: Ints, used: Bools) -> tuple[bool, int, bool]:
    """How unlike an LDPC code it is to take each line for a list: repeats, 4-cycles, disorder."""
    from scipy.sparse import csr_array

    lists = np.nonzero(used)[0]
    if not len(lists) or used.sum(axis=1).min() < 1 or repeats(grid, used).any():
        return True, 0, True
    if (np.bincount(grid[used]) ** 2).sum() > 25 * MAX_TABLE_CELLS:
        return False, len(lists), True
    matrix = csr_array((np.ones(len(lists), dtype=np.int32), (lists, grid[used])))
    shared = matrix @ matrix.T
    cycles = int(shared.sum() - shared.nnz - (shared.diagonal() - 1).sum())
    return False, cycles, bool(((np.diff(grid, axis=1) < 0) & used[:, 1:]).any())


def _require_agreement(table: _Table, coefficients: _Table, used: Bools) -> None:
    grid, weights = table.grid, coefficients.grid
    if not used.any():
        raise InputError(f"{table.tokens.name} holds only padding")
    if (repeating := repeats(grid, used)).any():
        table.tokens.fail(
            int(table.positions[repeating.argmax()].max()),
            "this list has an index twice; CODE must be the table of columns, "
            "and --values that of coefficients",
        )
    table.tokens.refuse(
        table.positions,
        used & (weights == -1),
        lambda index: f"index {index} has no coefficient in {coefficients.tokens.name}",
    )
    coefficients.tokens.refuse(
        coefficients.positions,
        (table.positions < 0) & (weights > 0),
        lambda value: f"coefficient {value} has no index in {table.tokens.name}",
    )
