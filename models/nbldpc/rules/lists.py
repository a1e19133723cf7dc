"""Extended Min-Sum on sorted lists: its settings and its nodes. docs/cores/list.md has the rule."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.errors import InputError, require_range
from nbldpc.rules.arithmetic import SCALE_UNIT, Arithmetic

MIN_CANDIDATES, MAX_CANDIDATES = 12, 64
PAIR_DEPTH = 3  # a pair has an entry from among this many first ones of either list
ROWS_APART = 2  # a row should share no column with this many before it
# The defaults for each field: nm, nm_out and candidates.
LENGTHS = {
    4: (4, 4, 12),
    8: (8, 8, 20),
    16: (12, 16, 29),
    32: (12, 20, 32),
    64: (12, 24, 32),
    128: (16, 38, 48),
    256: (16, 52, 64),
}


@dataclass(frozen=True)
class ListArithmetic(Arithmetic):
    """The settings of `ems`. `nm` is the length of a message into a check, and `offset` is added
    to the last cost of a reply to give that of the symbols it lacks."""

    rule: str = "ems"
    llr_step: float = 0.25
    message_bits: int = 6
    posterior_bits: int = 8
    nm: int = 12
    scale: int = 15
    offset: int = 2
    nm_out: int = 24  # the longest reply
    candidates: int = 32  # that a node looks at to make one list

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.rule != "ems":
            raise InputError(f"ListArithmetic is for the ems rule, not for {self.rule}")
        require_range("candidates", self.candidates, MIN_CANDIDATES, MAX_CANDIDATES)
        require_range(f"nm with {self.candidates} candidates", self.nm, 2, self.candidates // 2)
        what = f"nm_out with nm {self.nm} and {self.candidates} candidates"
        require_range(what, self.nm_out, self.nm, self.candidates)

    def kept_entries(self, q: int) -> int:
        kept = super().kept_entries(q)
        require_range(f"nm_out for GF({q})", self.nm_out, self.nm, q)
        return kept

    @property
    def size_max(self) -> int:
        """The largest size of a bit's LLR."""
        return min(self.llr_range[1], self.posterior_max)


def list_settings(arithmetic: Arithmetic, q: int) -> ListArithmetic:
    """Checked against the field. A plain Arithmetic takes the lengths it lacks from LENGTHS."""
    if not isinstance(arithmetic, ListArithmetic):
        nm, nm_out, candidates = LENGTHS[q]
        nm = arithmetic.nm or nm
        candidates = min(max(candidates, 2 * nm), MAX_CANDIDATES)
        given: dict[str, Any] = asdict(arithmetic) | {"nm": nm}
        arithmetic = ListArithmetic(**given, nm_out=max(nm_out, nm), candidates=candidates)
    arithmetic.kept_entries(q)
    return arithmetic


class Entries(NamedTuple):
    """A list: distinct symbols, cheapest first, the first at no cost."""

    costs: Ints
    symbols: Ints


class Reply(NamedTuple):
    entries: Entries
    rest: int  # the cost of every symbol that is not listed

    def whole(self, q: int) -> Ints:
        costs = np.full(q, self.rest)
        costs[self.entries.symbols] = self.entries.costs
        return costs


class Channel(NamedTuple):
    """What the channel says of one column."""

    hard: int
    costs: Ints  # of each of the q symbols
    likely: Ints  # the q symbols, in the order of `patterns`

    @classmethod
    def of(cls, costs: Ints, size_max: int) -> "Channel":
        """From q costs. Those made from bit LLRs give the same LLRs back."""
        q = len(costs)
        m = q.bit_length() - 1
        bits = (np.arange(q)[:, None] >> np.arange(m)) & 1
        llrs = np.array([costs[bit == 1].min() - costs[bit == 0].min() for bit in bits.T])
        hard = int((llrs < 0) @ (1 << np.arange(m)))
        sizes = np.minimum(np.abs(llrs), size_max)
        least_sure_first = np.argsort(sizes, kind="stable")
        flips = bits[patterns(m)] @ (1 << least_sure_first)
        return cls(hard, bits[np.arange(q) ^ hard] @ sizes, flips ^ hard)


@cache
def patterns(m: int) -> Ints:
    """The sets of bits to flip, likeliest first. Bit r stands for the bit of rank r, from the least
    sure, and weighs r + 1. On a tie in weight, the lower number is first.

    >>> patterns(3).tolist()
    [0, 1, 2, 3, 4, 5, 6, 7]
    >>> patterns(4)[:8].tolist()
    [0, 1, 2, 3, 4, 5, 8, 6]
    """
    weights = ((np.arange(1 << m)[:, None] >> np.arange(m)) & 1) @ np.arange(1, m + 1)
    return np.argsort(weights, kind="stable")


def row_order(code: Code) -> Ints:
    """The order of the rows in an iteration: each time the first row left that shares no column
    with the last two taken, or the first row left if all do."""
    columns = [set(row.tolist()) for row in np.split(code.columns, code.row_starts[1:-1])]
    left, order = list(range(code.checks)), list[int]()
    while left:
        busy = set().union(*(columns[row] for row in order[-ROWS_APART:]))
        free = (place for place, row in enumerate(left) if busy.isdisjoint(columns[row]))
        order.append(left.pop(next(free, 0)))
    return np.array(order)


def variable_node(channel: Channel, replies: Sequence[Reply], settings: ListArithmetic) -> Entries:
    """The message from a column into a check, given the replies of its other checks so far."""
    q = len(channel.costs)
    costs = channel.costs + sum(reply.whole(q) for reply in replies)
    listed = [reply.entries.symbols for reply in replies]
    spare = settings.candidates - min(map(len, listed), default=0)
    symbols = np.unique(np.concatenate([channel.likely[:spare], *listed]))
    symbols = symbols[np.lexsort((symbols ^ channel.hard, costs[symbols]))][: settings.nm]
    costs = costs[symbols] - costs[symbols[0]]
    return Entries(np.minimum(costs, settings.message_max - 1), symbols)


@cache
def pairs(first: int, second: int) -> tuple[Ints, Ints]:
    """The places (i, j) that are tried in lists of these lengths, in the order that breaks ties."""
    every = ((i, j) for i in range(first) for j in range(second) if min(i, j) < PAIR_DEPTH)
    i, j = np.array(sorted(every, key=lambda pair: (min(pair), pair[0] > pair[1], max(pair)))).T
    return i, j


def add(first: Entries, second: Entries, settings: ListArithmetic) -> Entries:
    """An elementary step: the likeliest values of the sum of two symbols."""
    i, j = pairs(len(first.costs), len(second.costs))
    costs, symbols = first.costs[i] + second.costs[j], first.symbols[i] ^ second.symbols[j]
    tried = np.argsort(costs, kind="stable")[: settings.candidates]
    tried = tried[costs[tried] < settings.message_max]
    _, firsts = np.unique(symbols[tried], return_index=True)
    kept = tried[np.sort(firsts)[: settings.nm_out]]
    return Entries(costs[kept], symbols[kept])


def check_node(messages: Sequence[Entries], settings: ListArithmetic) -> list[Reply]:
    """For each edge, what the sum of all the other edges' symbols is likely to be."""
    before, after = [messages[0]], [messages[-1]]
    for forward, backward in zip(messages[1:-1], messages[-2:0:-1], strict=True):
        before.append(add(before[-1], forward, settings))
        after.insert(0, add(after[0], backward, settings))
    inner = [add(*sums, settings) for sums in zip(before[:-1], after[1:], strict=True)]
    replies = []
    for costs, symbols in (after[0], *inner, before[-1]):
        scaled = costs * settings.scale // SCALE_UNIT
        rest = min(int(scaled[-1]) + settings.offset, settings.message_max)
        replies.append(Reply(Entries(scaled, symbols), rest))
    return replies


def decide(message: Entries, reply: Reply, q: int) -> int:
    """The symbol of the message that costs least in message and reply together."""
    place = np.full(q, q)
    place[reply.entries.symbols] = np.arange(len(reply.entries.symbols))
    totals = message.costs + reply.whole(q)[message.symbols]
    return int(message.symbols[np.lexsort((place[message.symbols], totals))[0]])
