import numpy as np
import pytest

from nbldpc import Code, finite_field


def circulant_code(q, size, shifts, factors, step=0, name="circulants"):
    """Lane x of a block has the coefficient alpha^(factor + step * x); -1 shifts a zero block."""
    field, shifts, rows = finite_field(q), np.array(shifts), np.arange(size)
    matrix = np.zeros(np.multiply(shifts.shape, size), dtype=np.int64)
    for layer, block in np.argwhere(shifts >= 0):
        lanes = (shifts[layer, block] + rows) % size
        exponents = (np.array(factors)[layer, block] + step * lanes) % (q - 1)
        matrix[layer * size + rows, block * size + lanes] = field.exp[exponents]
    return Code.from_dense(name, field, matrix)


@pytest.fixture(scope="session")
def drawn_code():
    """Random shifts and factors where the mask has a 1."""

    def draw(q, size, mask, step=0, seed=1):
        rng, mask = np.random.default_rng(seed), np.array(mask)
        shifts = np.where(mask, rng.integers(size, size=mask.shape), -1)
        return circulant_code(q, size, shifts, rng.integers(q - 1, size=mask.shape), step)

    return draw
