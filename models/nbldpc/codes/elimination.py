"""Gaussian elimination of a sparse H, from its last column to its first.

It is ours because galois's reduces fully and densely, which takes minutes on long codes.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.field import Field
from nbldpc.errors import InputError

SparseRow: TypeAlias = dict[int, int]  # column -> coefficient
Equation: TypeAlias = tuple[int, Ints, Ints]  # a column, those it depends on, and their weights

_SPARSE_ENTRIES = 64  # a row that fills in beyond this is faster as an array
MAX_FILL_BYTES = 1 << 28


def eliminate(field: Field, n: int, rows: Iterable[SparseRow], checks: int) -> Iterator[Equation]:
    """For each pivot, last column first, its symbol as a weighted sum of symbols before it."""
    products: list[list[int]] = field.multiply.tolist()
    ending_at: defaultdict[int, list[SparseRow]] = defaultdict(list)
    filled = _FilledRows(field, n, checks)

    def put_back(row: SparseRow) -> None:
        if len(row) > _SPARSE_ENTRIES:
            filled.add(row)
        elif row:
            ending_at[max(row)].append(row)

    for row in rows:
        put_back(row)
    for column in reversed(range(n)):
        # The lightest row spreads the fewest new entries.
        candidates = sorted(ending_at.pop(column, []), key=len)
        if candidates:
            pivot, *others = candidates
            scale = products[field.inverse[pivot.pop(column)]]
            terms = [(source, scale[pivot[source]]) for source in sorted(pivot)]
            for row in others:
                times = products[row.pop(column)]
                for source, weight in terms:
                    if total := row.pop(source, 0) ^ times[weight]:
                        row[source] = total
                put_back(row)
            sources = np.array([source for source, _ in terms], dtype=np.int32)
            equation: Equation = (
                column,
                sources,
                np.array([weight for _, weight in terms], dtype=np.uint8),
            )
        elif (found := filled.take_pivot(column)) is not None:
            equation = found
        else:
            continue
        filled.substitute(*equation)
        yield equation


class _FilledRows:
    """The rows that have filled in, as a dense array."""

    def __init__(self, field: Field, n: int, checks: int) -> None:
        self._field = field
        self._rows = np.zeros((min(checks, MAX_FILL_BYTES // n), n), dtype=np.uint8)
        self._loads = np.zeros(len(self._rows), dtype=np.int64)  # bounds on their entry counts
        self._count = 0

    def add(self, row: SparseRow) -> None:
        if self._count == len(self._rows):
            raise InputError(
                f"finding the rank of H fills in more than {self._count} rows of "
                f"{self._rows.shape[1]} columns, which is beyond the limit of "
                f"{MAX_FILL_BYTES >> 20} MiB"
            )
        self._rows[self._count] = 0
        self._rows[self._count, list(row)] = list(row.values())
        self._loads[self._count] = len(row)
        self._count += 1

    def take_pivot(self, column: int) -> Equation | None:
        holders = np.flatnonzero(self._rows[: self._count, column])
        if not holders.size:
            return None
        pivot = holders[self._loads[holders].argmin()]
        row = self._rows[pivot]
        sources = np.flatnonzero(row[:column]).astype(np.int32)
        weights = self._field.multiply[self._field.inverse[row[column]]][row[sources]]
        self._count -= 1
        self._rows[pivot], self._loads[pivot] = self._rows[self._count], self._loads[self._count]
        return column, sources, weights

    def substitute(self, column: int, sources: Ints, weights: Ints) -> None:
        """Put the equation in the column's place in every row."""
        holders = np.flatnonzero(self._rows[: self._count, column])
        if not holders.size:
            return
        factors = self._rows[holders, column]
        self._loads[holders] = np.minimum(self._loads[holders] + len(sources), column)
        multiply = self._field.multiply
        # Scattered updates cost some fifty times as much an entry as whole-row ones.
        if len(sources) * 50 < column:
            self._rows[holders[:, None], sources] ^= multiply[factors[:, None], weights]
            return
        multiple = np.zeros(column, dtype=np.uint8)
        for factor in np.unique(factors):
            multiple[sources] = multiply[factor].take(weights)
            self._rows[holders[factors == factor], :column] ^= multiple
