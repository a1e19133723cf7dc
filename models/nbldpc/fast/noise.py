"""NumPy's normal numbers from an SFC64 generator, with the generator's state in registers.

NumPy calls its generator through a pointer and branches on each number's sign, which takes longer
than the trellis rules take to decode. These are the same numbers, by the same ziggurat.
"""

import numpy as np
from numba.np.random import _constants as ziggurat

from nbldpc.arrays import Floats, Ints
from nbldpc.fast.compiling import helper, kernel

_WIDTHS = np.concatenate([ziggurat.wi_double, -ziggurat.wi_double])  # by sign and strip
_CORES, _HEIGHTS = ziggurat.ki_double.astype(np.int64), ziggurat.fi_double
_TAIL, _TAIL_INVERSE = ziggurat.ziggurat_nor_r, ziggurat.ziggurat_nor_inv_r
_U = np.uint64
State = tuple[np.uint64, np.uint64, np.uint64, np.uint64]


def fill_normal(rng: np.random.Generator, values: Floats) -> None:
    """As rng.standard_normal(out=values), for a flat array."""
    generator = rng.bit_generator
    if not isinstance(generator, np.random.SFC64):
        rng.standard_normal(out=values)
        return
    state = generator.state
    _fill(state["state"]["state"], values)
    generator.state = state


@helper
def _step(state: State) -> tuple[np.uint64, State]:
    a, b, c, count = state
    word, turned = a + b + count, (c << _U(24)) | (c >> _U(40))
    return word, (b ^ (b >> _U(11)), c + (c << _U(3)), turned + word, count + _U(1))


@helper
def _uniform(state: State) -> tuple[float, State]:
    word, state = _step(state)
    return float(word >> _U(11)) * 2.0**-53, state


@kernel
def _fill(words: Ints, values: Floats) -> None:
    state, index = (words[0], words[1], words[2], words[3]), _U(0)
    while index < _U(len(values)):
        word, state = _step(state)
        strip, size = word & _U(0xFF), np.int64((word >> _U(9)) & _U(2**52 - 1))
        value = values[index] = size * _WIDTHS[word & _U(0x1FF)]
        if size < _CORES[strip]:
            index += _U(1)
        elif strip:
            height, state = _uniform(state)
            lower, upper = _HEIGHTS[strip], _HEIGHTS[strip - _U(1)]
            index += _U((upper - lower) * height + lower < np.exp(-0.5 * value * value))
        else:
            while True:
                across, state = _uniform(state)
                height, state = _uniform(state)
                beyond = -_TAIL_INVERSE * np.log1p(-across)
                if -2 * np.log1p(-height) > beyond * beyond:
                    break
            values[index] = -(_TAIL + beyond) if (size >> 8) & 1 else _TAIL + beyond
            index += _U(1)
    words[0], words[1], words[2], words[3] = state
