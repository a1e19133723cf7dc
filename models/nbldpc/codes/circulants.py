"""Finds circulants of any size in H, and names the first block that is none."""

import math
from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Bools, Ints
from nbldpc.codes.code import Code
from nbldpc.codes.quasi_cyclic import BlockMatrix
from nbldpc.errors import InputError


class NotQuasiCyclicError(InputError):
    """The message says where H first departs from the nearest structure."""


@dataclass(frozen=True, eq=False)
class _Fit:
    """How H reads as blocks of one size. Each block is judged by its first entry."""

    matrix: BlockMatrix
    misplaced: Bools  # for each block: it is neither zero nor a shifted identity
    misvalued: Bools  # its coefficients do not follow the rule of `BlockMatrix`

    @property
    def faults(self) -> tuple[float, float]:
        """As shares of the blocks that are not zero."""
        present = int((self.matrix.shifts >= 0).sum())
        return self.misplaced.sum() / present, self.misvalued.sum() / present


def circulant_matrix(code: Code) -> BlockMatrix:
    """H as square blocks: of size q - 1 if those fit, and else of the largest size that does."""
    common = math.gcd(code.n, code.checks)
    sizes = [size for size in range(common, 1, -1) if common % size == 0]
    if not sizes:
        raise NotQuasiCyclicError(
            f"no size of block divides both the {code.checks} rows and the {code.n} columns of H"
        )
    fits = []
    for size in sorted(sizes, key=lambda size: size != code.q - 1):
        if size < common and (code.checks // size) * (code.n // size) > 1 << 24:
            continue
        fits.append(_fit(code, size))
        if not any(fits[-1].faults):
            return fits[-1].matrix
    raise NotQuasiCyclicError(_first_fault(min(fits, key=lambda fit: fit.faults)))


def _fit(code: Code, size: int) -> _Fit:
    order, shape = code.q - 1, (code.checks // size, code.n // size)
    (layer, row), (block, lane) = np.divmod(code.rows, size), np.divmod(code.columns, size)
    number = layer * shape[1] + block

    def count(edges: Bools | slice) -> Ints:
        return np.bincount(number[edges], minlength=math.prod(shape)).reshape(shape)

    def per_block(values: Ints, absent: int) -> tuple[Ints, Bools]:
        table = np.full(shape, absent)
        table[layer[::-1], block[::-1]] = values[::-1]
        return table, count(table[layer, block] != values) > 0

    shifts, misplaced = per_block((lane - row) % size, -1)
    misplaced |= (shifts >= 0) & (count(slice(None)) != size)

    # The step from row to row that most blocks have, of those that come full circle in a block.
    exponents, by_block = code.field.log[code.coefficients], np.argsort(number, kind="stable")
    steps = (np.diff(exponents[by_block]) % order)[np.diff(number[by_block]) == 0]
    step = int(np.bincount(steps[steps * size % order == 0], minlength=1).argmax())
    factors, misvalued = per_block((exponents - step * lane) % order, 0)
    return _Fit(BlockMatrix(size, shifts, factors, step), misplaced, misvalued)


def _first_fault(fit: _Fit) -> str:
    size, step = fit.matrix.lanes, fit.matrix.lane_exponent
    layer, block = (int(index) for index in np.argwhere(fit.misplaced | fit.misvalued)[0])
    rows, columns = (f"{first} to {first + size - 1}" for first in (layer * size, block * size))
    if fit.misplaced[layer, block]:
        fault = "is neither zero nor a shifted identity"
    elif step:
        fault = f"has coefficients that do not step by alpha^{step} from row to row, as most do"
    else:
        fault = "has more than one coefficient"
    return (
        f"H is nearest to blocks of size {size}, but block ({layer}, {block}), at rows {rows} and "
        f"columns {columns} counted from 0, {fault}"
    )
