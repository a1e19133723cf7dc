"""Trellis Min-Max: a check's replies from the paths that leave the likeliest word at most twice.

Messages are costs along the last axis, indexed by coefficient * symbol, each with a zero entry.
Every tie goes to the lowest index, which is what `argmin` does.
docs/cores/trellis.md has the equations.
"""

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.rules.arithmetic import Arithmetic
from nbldpc.rules.rule import Rule


def trellis_min_max(messages: Ints) -> Ints:
    """From the (..., degree, q) messages into a check, the unscaled reply along each edge.

    >>> trellis_min_max(np.array([[0, 1, 7, 7], [0, 7, 2, 7], [7, 0, 5, 6]])).tolist()
    [[7, 0, 5, 2], [1, 0, 5, 6], [0, 1, 2, 2]]
    """
    degree, q = messages.shape[-2:]
    symbols, edges = np.arange(q), np.arange(degree)[:, None]

    # The delta domain: entry a is the cost of deviating by a from the edge's likeliest symbol.
    likeliest = messages.argmin(axis=-1, keepdims=True)
    deltas = np.take_along_axis(messages, likeliest ^ symbols, -1)
    first, second = two_smallest(deltas, axis=-2)
    cheapest_edge = deltas.argmin(axis=-2)

    # The extra column. Path [a, b] deviates by b and by a + b, each on its cheapest edge; b = 0 is
    # the single deviation. A pair counts once, under its lower part, and must use two edges.
    rest = symbols[:, None] ^ symbols
    apart = cheapest_edge[..., None, :] != cheapest_edge[..., rest]
    is_path = (symbols == 0) | ((symbols < rest) & apart)
    paths = np.where(is_path, np.maximum(first[..., None, :], first[..., rest]), first.max() + 1)
    best, runner_up = two_smallest(paths, axis=-1)
    part = paths.argmin(axis=-1)

    # An edge on the best path must not hear its own cost, so it gets the next best.
    single = part == 0
    one_edge = np.take_along_axis(cheapest_edge, symbols ^ part, -1)
    other_edge = np.where(single, one_edge, np.take_along_axis(cheapest_edge, part, -1))
    on_path = (edges == one_edge[..., None, :]) | (edges == other_edge[..., None, :])
    fallback = np.where(single, second, runner_up)
    replies = np.where(on_path, fallback[..., None, :], best[..., None, :])

    # No deviation means the symbol that completes the other edges' likeliest symbols.
    syndrome = np.bitwise_xor.reduce(likeliest, axis=-2, keepdims=True)
    return np.take_along_axis(replies, syndrome ^ likeliest ^ symbols, -1)


def two_smallest(values: Ints, axis: int) -> tuple[Ints, Ints]:
    ordered = np.moveaxis(np.sort(values, axis=axis), axis, 0)
    return ordered[0], ordered[1]


def trellis_defaults(code: Code) -> Arithmetic:
    """Widths, step and scale for the trellis rule.

    The longer a row, the more cheap paths have three deviations or more. The rule misses those, so
    it overstates its replies and they must be scaled down further.
    """
    row_degree = code.edges / code.checks
    if row_degree >= 16:
        return Arithmetic(
            "trellis", llr_bits=5, llr_step=0.625, message_bits=4, posterior_bits=5, scale=8
        )
    return Arithmetic("trellis", llr_step=0.35, scale=10 if row_degree >= 10 else 12)


class Trellis(Rule):
    def defaults(self, code: Code) -> Arithmetic:
        return trellis_defaults(code)

    def replies(self, messages: Ints, arithmetic: Arithmetic) -> Ints:
        return trellis_min_max(messages)


TRELLIS = Trellis()
