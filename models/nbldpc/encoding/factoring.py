"""Sparse LU factors of the parity columns of H, with pivots chosen to keep them sparse."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from nbldpc.codes.code import Code
from nbldpc.codes.field import Field

Terms: TypeAlias = dict[int, int]  # a column or a row -> its weight

_SPARSE_WORK = 256  # a pivot that changes more entries than this is faster in an array
_DENSE_BYTES = 1 << 26


class Pivot(NamedTuple):
    """A row of H that, times `scale` and with earlier pivots taken out, gives one parity symbol."""

    row: int
    column: int
    scale: int
    others: Terms  # the parity columns left in the scaled row; all are later pivots
    multiples: Terms  # the rows to which the scaled row is added, to rid them of the column


def pivots(code: Code) -> Iterator[Pivot]:
    """One for each parity column: each time the column with fewest entries, in its lightest row.

    The rows that never become a pivot are sums of the others.
    """
    field, message = code.field, set(code.encoder.information_columns.tolist())
    products: list[list[int]] = field.multiply.tolist()
    rows: defaultdict[int, Terms] = defaultdict(dict)
    holders: defaultdict[int, set[int]] = defaultdict(set)
    for row, column, weight in np.c_[code.rows, code.columns, code.coefficients].tolist():
        if column not in message:
            rows[row][column] = weight
            holders[column].add(row)

    def lightest(column: int) -> tuple[int, int, int]:
        """The entries that the column's best pivot would change, the column, and that row."""
        length, row = min((len(rows[row]), row) for row in holders[column])
        return (len(holders[column]) - 1) * (length - 1), column, row

    queue = sorted(map(lightest, holders))
    while holders:
        work, column, row = queued = heapq.heappop(queue)
        if column not in holders:
            continue
        if (current := lightest(column)) != queued:
            heapq.heappush(queue, current)
            continue
        if work > _SPARSE_WORK and len(rows) * len(holders) <= _DENSE_BYTES:
            yield from _dense_pivots(field, rows, sorted(holders))
            return
        scale = int(field.inverse[rows[row].pop(column)])
        others = {other: products[scale][weight] for other, weight in rows.pop(row).items()}
        multiples = {each: rows[each].pop(column) for each in sorted(holders.pop(column) - {row})}
        for other, weight in others.items():
            holders[other].discard(row)
            for each, multiple in multiples.items():
                if total := rows[each].pop(other, 0) ^ products[multiple][weight]:
                    rows[each][other] = total
                    holders[other].add(each)
                else:
                    holders[other].discard(each)
        lone = (next(iter(rows[each])) for each in multiples if len(rows[each]) == 1)
        for other in {*others, *lone}:
            heapq.heappush(queue, lightest(other))
        yield Pivot(row, column, scale, others, multiples)


def _dense_pivots(field: Field, left: dict[int, Terms], columns: list[int]) -> Iterator[Pivot]:
    """The same for the part of H that has filled in."""
    row_names, column_names = np.array(list(left)), np.array(columns)
    matrix = np.zeros((len(left), len(columns)), dtype=np.uint8)
    for entries, terms in zip(matrix, left.values(), strict=True):
        entries[np.searchsorted(column_names, list(terms))] = list(terms.values())
    counts = np.count_nonzero(matrix, axis=0)
    for _ in columns:
        column = np.where(counts > 0, counts, len(matrix) + 1).argmin()
        holders = np.flatnonzero(matrix[:, column])
        block = matrix[holders]
        best = np.count_nonzero(block, axis=1).argmin()
        scale, multiples = int(field.inverse[block[best, column]]), block[:, column].copy()
        scaled = field.multiply[scale, block[best]]
        counts -= np.count_nonzero(block, axis=0)
        matrix[holders] ^= field.multiply[:, scaled][multiples]
        counts += np.count_nonzero(matrix[holders], axis=0)
        scaled[column] = multiples[best] = 0
        others, changed = np.flatnonzero(scaled), np.flatnonzero(multiples)
        yield Pivot(
            int(row_names[holders[best]]),
            int(column_names[column]),
            scale,
            dict(np.c_[column_names[others], scaled[others]].tolist()),
            dict(np.c_[row_names[holders[changed]], multiples[changed]].tolist()),
        )
