"""The built-in codes."""

from collections.abc import Callable
from functools import cache

import numpy as np

from nbldpc.codes.beidou import BEIDOU_CODES, beidou_code
from nbldpc.codes.code import Code
from nbldpc.codes.constructions import ClassOne, ClassTwo, Construction
from nbldpc.codes.field import finite_field
from nbldpc.codes.masks import circulant_mask

DEFAULT_CODE = "class2-992-496"

# The paper publishes no mask for its (992,496) code. This one is ours: the blocks that each layer
# keeps, as masks.search_regular_mask finds them at column degree 3 with seed 1.
_BLOCKS_992_496 = (
    (4, 15, 18, 22, 27, 31),
    (4, 5, 6, 20, 29, 30),
    (6, 21, 25, 26, 28, 31),
    (7, 10, 16, 17, 25, 29),
    (5, 12, 13, 17, 22, 28),
    (1, 9, 11, 12, 16, 18),
    (14, 16, 22, 23, 26, 30),
    (0, 6, 15, 17, 19, 24),
    (3, 4, 10, 11, 14, 19),
    (2, 3, 12, 15, 20, 21),
    (0, 2, 7, 11, 13, 26),
    (8, 9, 14, 21, 24, 29),
    (1, 13, 24, 25, 27, 30),
    (2, 8, 10, 18, 23, 28),
    (0, 3, 5, 9, 23, 27),
    (1, 7, 8, 19, 20, 31),
)

# Kang et al., doi:10.1109/TCOMM.2010.05.090211, Example 6.
_MASK_1260_630 = circulant_mask("0100110000", "0100010010")
_MASK_992_496 = np.array([np.bincount(blocks, minlength=32) for blocks in _BLOCKS_992_496])

_CONSTRUCTIONS: dict[str, Callable[[], Construction]] = {
    "class1-9-3": lambda: ClassOne(field=finite_field(4), c=1, gamma=2, rho=3),
    "class2-12-6": lambda: ClassTwo(field=finite_field(4), t=1, gamma=2, rho=4),
    "class1-837-726": lambda: ClassOne(
        field=finite_field(32), c=31, gamma=4, rho=27, first_column=4
    ),
    "class1-1260-630": lambda: ClassOne(
        field=finite_field(64), c=1, gamma=10, rho=20, mask=_MASK_1260_630
    ),
    "class2-992-496": lambda: ClassTwo(
        field=finite_field(32), t=2, gamma=16, rho=32, mask=_MASK_992_496
    ),
}
QUASI_CYCLIC_CODES = tuple(_CONSTRUCTIONS)
BUILT_IN_CODES = QUASI_CYCLIC_CODES + BEIDOU_CODES


@cache
def built_in_code(name: str) -> Code:
    return beidou_code(name) if name in BEIDOU_CODES else _CONSTRUCTIONS[name]().code(name)
