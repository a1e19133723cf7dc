"""Finds the block structure of H, from H alone."""

from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.cores.design import UnsupportedError

MAX_BLOCKS = 256  # the RTL's wiring tables hold slot numbers as bytes


@dataclass(frozen=True, eq=False)
class BlockMatrix:
    """H as square blocks of `lanes` rows.

    Row r of block (v, b) has its entry in lane x = shifts[v, b] + r, and that entry is
    alpha^(factors[v, b] + lane_exponent * x). A shift of -1 is a zero block.
    """

    lanes: int
    shifts: Ints
    factors: Ints
    lane_exponent: int

    @property
    def layers(self) -> int:
        return int(self.shifts.shape[0])

    @property
    def blocks(self) -> int:
        return int(self.shifts.shape[1])

    @property
    def degree(self) -> int:
        return int((self.shifts >= 0).sum(axis=1).max())

    def blocks_of(self, layer: int) -> list[int]:
        return [int(block) for block in np.flatnonzero(self.shifts[layer] >= 0)]


def block_matrix(code: Code) -> BlockMatrix:
    lanes = code.q - 1
    if code.n % lanes or code.checks % lanes:
        raise UnsupportedError(f"H is not made of blocks of size q-1 = {lanes}")
    shape = (code.checks // lanes, code.n // lanes)
    if max(shape) > MAX_BLOCKS:
        raise UnsupportedError(f"H has more than {MAX_BLOCKS} block rows or columns")
    layer, row = np.divmod(code.rows, lanes)
    block, lane = np.divmod(code.columns, lanes)

    def per_block(values: Ints, absent: int) -> Ints | None:
        table = np.full(shape, absent)
        table[layer, block] = values % lanes
        return table if (table[layer, block] == values % lanes).all() else None

    shifts = per_block(lane - row, -1)
    if shifts is None or (shifts >= 0).sum() * lanes != code.edges:
        raise UnsupportedError(f"the blocks of H are not circulant permutations of size {lanes}")
    exponents = code.field.log[code.coefficients]
    second_row = code.row_starts[1]
    lane_exponent = int(exponents[second_row] - exponents[0]) % lanes
    factors = per_block(exponents - lane_exponent * lane, 0)
    if factors is None:
        raise UnsupportedError("the coefficients of H are not quasi-cyclic")
    return BlockMatrix(lanes, shifts, factors, lane_exponent)
