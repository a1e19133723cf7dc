"""The trellis and coarse rules, one frame at a time, with a whole message in each vector.

These rules do so little for each entry that 64 frames side by side would wait for memory. One
frame's messages stay in the core's own cache.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.fast.compiling import helper, kernel
from nbldpc.fast.lanes import Job
from nbldpc.fast.state import Graph
from nbldpc.fast.symbol_vectors import (
    byte,
    count_less,
    field_tag,
    fill,
    first_equal,
    gather,
    least,
    read,
    write,
)
from nbldpc.fast.vectors import (
    Vector,
    add,
    add_saturating,
    bitwise_and,
    maximum,
    minimum,
    subtract,
    where_equal,
    where_less,
    xor,
    zero_vectors,
)
from nbldpc.rules.arithmetic import Arithmetic
from nbldpc.rules.check_node import correct
from nbldpc.rules.coarse import REPLY_COSTS, as_coarse, row_coefficients

_ENTRIES_BETWEEN_POLLS = 10**8
_FIRST, _CHEAPEST_EDGE, _PARTS = range(3)  # rows of Memory.table
Tag = tuple[int, ...]


class Plan(NamedTuple):
    """A code and an arithmetic, as numbers."""

    row_starts: Ints
    columns: Ints
    coefficients: Ints
    inverses: Ints  # of the coefficients
    last_inverses: Ints  # for each column, that of its last edge
    products: Ints
    reply_costs: Ints  # for each value of a message into a check
    coarse: bool
    thresholds: tuple[int, int, int]  # from the last on, a cost is at full scale
    largest_reply: int
    message_max: int
    posterior_max: int
    channel_max: int


class Memory(NamedTuple):
    posteriors: Ints  # (n, q)
    check_messages: Ints  # (edges, q)
    leaders: Ints  # (n,): the likeliest symbol when a check last read the variable
    decisions: Ints  # (n,)
    table: Ints
    doubtful: Ints  # a list of edges of the row
    # For each edge:
    in_doubt: Ints
    offsets: Ints  # what was subtracted from its costs
    terms: Ints  # coefficient * leader


class TrellisFrames:
    def __init__(self, code: Code, arithmetic: Arithmetic) -> None:
        graph, coarse = Graph.of(code), arithmetic.rule == "coarse"
        coefficients = row_coefficients(code) if coarse else code.coefficients
        costs = np.array(REPLY_COSTS) if coarse else correct(np.arange(code.q), arithmetic)
        inverses = code.field.inverse[coefficients].astype(np.uint8)
        last_inverses = np.ones(code.n, dtype=np.uint8)
        last_inverses[code.columns] = inverses
        self._code = code
        self._plan = Plan(
            graph.row_starts.astype(np.uint32),
            graph.columns,
            coefficients.astype(np.uint8),
            inverses,
            last_inverses,
            graph.products,
            np.resize(costs, code.q).astype(np.uint8),
            coarse,
            as_coarse(arithmetic).thresholds if coarse else (0, 0, arithmetic.message_max),
            max(REPLY_COSTS) if coarse else arithmetic.message_max,
            arithmetic.message_max,
            arithmetic.posterior_max,
            arithmetic.channel_max,
        )

    @staticmethod
    def takes(code: Code, arithmetic: Arithmetic) -> bool:
        """L - R and an edge's number must fit a byte, and the table of replies a message."""
        fits = arithmetic.posterior_bits <= 7 and arithmetic.message_max < code.q
        fits = fits and code.row_degrees.max() <= 256
        return arithmetic.rule == "coarse" or (arithmetic.rule == "trellis" and fits)

    def run(self, job: Job, poll: Callable[[], None] | None) -> None:
        code = self._code
        memory = Memory(
            _messages(code.n, code.q),
            _messages(code.edges, code.q),
            np.zeros(code.n, dtype=np.uint8),
            np.zeros(code.n, dtype=np.uint8),
            _messages(3, code.q),
            np.zeros(code.edges + 1, dtype=np.uint32),
            *np.zeros((3, code.edges), dtype=np.uint8),
        )
        entries = code.edges * code.q * max(job.max_iterations, 1)
        frames, step = len(job.inputs), max(_ENTRIES_BETWEEN_POLLS // entries, 1)
        for first in range(0, frames, step):
            if poll:
                poll()
            end = min(first + step, frames)
            _decode(field_tag(code.field.m), self._plan, memory, job, first, end)


def _messages(count: int, q: int) -> Ints:
    aligned = zero_vectors(np.uint8, -(-count * q // 64))
    return aligned.reshape(-1)[: count * q].reshape(count, q)


@kernel
def _decode(tag: Tag, plan: Plan, memory: Memory, job: Job, first: int, end: int) -> None:
    for frame in range(first, end):
        _load(tag, plan, memory, job.inputs[frame])
        done, valid = 0, _is_codeword(tag, plan, memory.decisions)
        while done < job.max_iterations and not (valid and job.early_stop):
            _iterate(tag, plan, memory, done == 0)
            _decide(tag, plan, memory)
            done, valid = done + 1, _is_codeword(tag, plan, memory.decisions)
        for column in range(len(memory.decisions)):
            job.symbols[frame, column] = memory.decisions[column]
        job.valid[frame], job.iterations[frame] = valid, done


@helper
def _load(tag: Tag, plan: Plan, memory: Memory, inputs: Ints) -> None:
    symbols, zero, m = read(tag, plan.products, 1), fill(tag, 0), len(tag)
    for column in range(len(inputs)):
        if inputs.shape[1] == 1:
            costs = minimum(read(tag, inputs, column), fill(tag, plan.channel_max))
            likeliest = first_equal(costs, fill(tag, least(costs)))
        else:
            costs, likeliest = zero, 0
            for part in range(m):
                bit = bitwise_and(symbols, fill(tag, 1 << (m - 1 - part)))
                as_zero, as_one = (
                    byte(inputs, 2 * (column * m + part)),
                    byte(inputs, 2 * (column * m + part) + 1),
                )
                cost = where_equal(bit, zero, fill(tag, as_zero), fill(tag, as_one))
                costs, likeliest = add_saturating(costs, cost), 2 * likeliest + (as_zero > 0)
            costs = minimum(costs, fill(tag, plan.channel_max))
        write(memory.posteriors, column, costs)
        memory.leaders[column] = memory.decisions[column] = likeliest


@helper
def _is_codeword(tag: Tag, plan: Plan, decisions: Ints) -> bool:
    q = 1 << len(tag)
    for row in range(len(plan.row_starts) - 1):
        syndrome = 0
        for edge in range(plan.row_starts[row], plan.row_starts[row + 1]):
            symbol = decisions[plan.columns[edge]]
            syndrome ^= byte(plan.products, plan.coefficients[edge] * q + symbol)
        if syndrome:
            return False
    return True


@helper
def _iterate(tag: Tag, plan: Plan, memory: Memory, fresh: bool) -> None:
    """Q takes the place of L until the reply comes.

    Most edges are sure of their leader: every other symbol is at full scale, so they cannot be on
    a path. Only the doubtful ones are searched and permuted.
    """
    posteriors, replies, leaders, _, table, doubtful, in_doubt, offsets, terms = memory
    row_starts, columns, coefficients, inverses, _, products = plan[:6]
    q, coarse, zero, one = 1 << len(tag), plan.coarse, fill(tag, 0), fill(tag, 1)
    top, ceiling = fill(tag, plan.message_max), fill(tag, plan.posterior_max)
    low, middle, high = plan.thresholds
    lows, middles, highs = fill(tag, low), fill(tag, middle), fill(tag, high)
    kept, bias = fill(tag, 0 if fresh else 255), fill(tag, plan.largest_reply)

    for row in range(len(row_starts) - 1):
        start, end = row_starts[row], row_starts[row + 1]
        count, syndrome = np.uint64(0), 0
        for edge in range(start, end):
            column = columns[edge]
            leader, old = leaders[column], bitwise_and(read(tag, replies, edge), kept)
            biased = subtract(add(read(tag, posteriors, column), bias), old)
            offset = byte(posteriors, column * q + leader) + plan.largest_reply
            offset -= 0 if fresh else byte(replies, edge * q + leader)
            write(posteriors, column, subtract(biased, fill(tag, offset)))
            term = terms[edge] = byte(products, coefficients[edge] * q + leader)
            syndrome ^= term
            offsets[edge] = offset
            in_doubt[edge] = count_less(biased, add_saturating(fill(tag, offset), highs)) > 1
        for edge in range(start, end):  # apart, so that no load above waits for `count`
            doubtful[count] = edge
            count += np.uint64(in_doubt[edge])

        first = second = top
        cheapest_edge = zero
        for index in range(count):
            edge = doubtful[index]
            column = columns[edge]
            costs, divided = read(tag, posteriors, column), read(tag, products, inverses[edge])
            leader = leaders[column]
            costs = add(costs, fill(tag, offsets[edge]))
            if count_less(costs, fill(tag, offsets[edge] + (not coarse))) > (not coarse):
                costs = subtract(costs, fill(tag, least(costs)))
                write(posteriors, column, costs)
                leader = leaders[column] = _likeliest(
                    tag, products, costs, inverses[edge], leader if coarse else np.uint8(0)
                )
                term = byte(products, coefficients[edge] * q + leader)
                syndrome, terms[edge] = syndrome ^ terms[edge] ^ term, term
            deltas = gather(read(tag, posteriors, column), xor(divided, fill(tag, leader)))
            if coarse:
                upper = where_less(deltas, highs, fill(tag, 2), top)
                deltas = where_less(deltas, middles, where_less(deltas, lows, zero, one), upper)
            cheapest_edge = where_less(deltas, first, fill(tag, edge - start), cheapest_edge)
            first, second = minimum(first, deltas), minimum(second, maximum(first, deltas))

        best, fallback, one_edge, other_edge = _extra_column(
            tag, products, table, plan.message_max, first, second, cheapest_edge
        )
        symbols, reply_costs = read(tag, products, 1), read(tag, plan.reply_costs, 0)
        best = where_equal(symbols, zero, zero, gather(reply_costs, best))
        fallback = where_equal(symbols, zero, zero, gather(reply_costs, fallback))

        position = zero
        for edge in range(start, end):
            reply = where_equal(position, one_edge, fallback, best)
            reply = where_equal(position, other_edge, fallback, reply)
            others = fill(tag, syndrome ^ terms[edge])
            reply = gather(reply, xor(read(tag, products, coefficients[edge]), others))
            write(replies, edge, reply)
            column, position = columns[edge], add(position, one)
            costs = add_saturating(read(tag, posteriors, column), reply)
            write(posteriors, column, minimum(costs, ceiling))


@helper
def _decide(tag: Tag, plan: Plan, memory: Memory) -> None:
    for column in range(len(memory.decisions)):
        costs, leader = read(tag, memory.posteriors, column), memory.leaders[column]
        own = byte(memory.posteriors, (column << len(tag)) + leader)
        if not plan.coarse:
            leader = np.uint8(first_equal(costs, fill(tag, least(costs))))
        elif count_less(costs, fill(tag, own)):
            leader = _likeliest(tag, plan.products, costs, plan.last_inverses[column], leader)
        memory.decisions[column] = leader


@helper
def _likeliest(tag: Tag, products: Ints, costs: Vector, inverse: int, origin: np.uint8) -> np.uint8:
    """The cheapest symbol x; on a tie, the one with the lowest coefficient * (x + origin)."""
    deltas = gather(costs, xor(read(tag, products, inverse), fill(tag, origin)))
    deviation = first_equal(deltas, fill(tag, least(costs)))
    return np.uint8(origin ^ byte(products, (inverse << len(tag)) + deviation))


@helper
def _extra_column(
    tag: Tag, products: Ints, table: Ints, top: int, first: Vector, second: Vector, edges: Vector
) -> tuple[Vector, Vector, Vector, Vector]:
    """For each deviation: the best path's cost, what its edges hear, and those edges."""
    write(table, _FIRST, first)
    write(table, _CHEAPEST_EDGE, edges)
    symbols, no_path = read(tag, products, 1), fill(tag, top)
    best, runner_up, one_edge, other_edge = first, no_path, edges, edges

    # A part at full scale makes no path that could be best or second best.
    count = 0
    for part in range(1, (1 << len(tag)) - 1):
        table[_PARTS, count] = part
        count += table[_FIRST, part] < top
    for index in range(count):
        part = table[_PARTS, index]
        parts, edge = fill(tag, part), fill(tag, table[_CHEAPEST_EDGE, part])
        rest = xor(symbols, parts)
        rest_edge = gather(edges, rest)
        cost = maximum(fill(tag, table[_FIRST, part]), gather(first, rest))
        cost = where_less(parts, rest, where_equal(edge, rest_edge, no_path, cost), no_path)
        one_edge = where_less(cost, best, edge, one_edge)
        other_edge = where_less(cost, best, rest_edge, other_edge)
        best, runner_up = minimum(best, cost), minimum(runner_up, maximum(best, cost))
    return best, where_equal(best, first, second, runner_up), one_edge, other_edge
