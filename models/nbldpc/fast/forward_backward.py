"""An iteration of Min-Max or min-sum: nbldpc.rules.check_node on messages of q vectors."""

from nbldpc.fast.compiling import helper, kernel
from nbldpc.fast.state import Graph, Settings, State
from nbldpc.fast.variable_node import receive, send
from nbldpc.fast.vectors import (
    Lanes,
    Vector,
    add,
    add_saturating,
    excess,
    load,
    maximum,
    minimum,
    prefetch,
    splat,
    store,
    where_equal,
    where_less,
)


@kernel
def iterate(graph: Graph, state: State, settings: Settings) -> None:
    for row in range(len(graph.row_starts) - 1):
        first, end = graph.row_starts[row], graph.row_starts[row + 1]
        for edge in range(first, end):
            send(graph, state, settings, edge, edge - first)
            if settings.nm < state.messages.shape[1]:
                _truncate(state.messages[edge - first], settings.nm, int(settings.message_max))
        _forward_backward(graph, state, settings, end - first, end)
        for edge in range(first, end):
            receive(graph, state, settings, edge, edge - first)


@helper
def _forward_backward(
    graph: Graph, state: State, settings: Settings, degree: int, next_edge: int
) -> None:
    messages, replies, after = state.messages, state.replies, state.scratch
    sums, ceiling, last = settings.sums, settings.message_max, degree - 1
    last_edge = len(graph.columns) - 1

    behind = messages[last]  # all edges after the one at hand, combined
    for position in range(last - 1, 0, -1):
        upcoming = state.check_messages[min(next_edge + position, last_edge)]
        result = after[position - 1] if position > 1 else replies[0]
        _combine(messages[position], behind, result, sums, ceiling, upcoming)
        behind = result
    ahead = messages[0]  # and all edges before it
    for position in range(1, last):
        edge = min(next_edge + position, last_edge)
        behind = after[position] if position < last - 1 else messages[last]
        upcoming = state.posteriors[graph.columns[edge]]
        _combine(ahead, behind, replies[position], sums, ceiling, upcoming)

        # The first and last edge of the next row are still to be fetched.
        edge = min(next_edge + (last if position & 1 else 0), last_edge)
        upcoming = state.check_messages[edge]
        if position > 2:
            upcoming = state.posteriors[graph.columns[edge]]
        result = after[position] if position < last - 1 else replies[last]
        _combine(ahead, messages[position], result, sums, ceiling, upcoming)
        ahead = result
    if degree == 2:
        _copy(behind, replies[0])
        _copy(ahead, replies[1])


@helper
def _truncate(message: Lanes, nm: int, full_scale: int) -> None:
    """Keep the nm cheapest entries. A bisection finds the cost of the last one without sorting."""
    zero, one, wanted = splat(message, 0), splat(message, 1), splat(message, nm)
    threshold, cheaper = zero, zero  # `cheaper` entries, fewer than nm, lie below the threshold
    bit = (full_scale + 1) >> 1
    while bit:
        trial, count = add(threshold, splat(message, bit)), zero
        for symbol in range(len(message)):
            count = where_less(load(message, symbol), trial, add_saturating(count, one), count)
        threshold = where_less(count, wanted, trial, threshold)
        cheaper = where_less(count, wanted, count, cheaper)
        bit >>= 1
    ties_left, dropped = excess(wanted, cheaper), splat(message, full_scale)
    for symbol in range(len(message)):
        cost = load(message, symbol)
        limit = add(threshold, minimum(ties_left, one))
        store(message, symbol, where_less(cost, limit, cost, dropped))
        ties_left = where_equal(cost, threshold, excess(ties_left, one), ties_left)


@helper
def _four(message: Lanes, start: int) -> tuple[Vector, Vector, Vector, Vector]:
    return (
        load(message, start),
        load(message, start + 1),
        load(message, start + 2),
        load(message, start + 3),
    )


@helper
def _least_sum(a: Vector, b: Vector) -> Vector:
    # No sum wraps: a lane holds a posterior, which is wider than a message.
    low = minimum(add(a[0], b[0]), add(a[1], b[1]))
    return minimum(low, minimum(add(a[2], b[2]), add(a[3], b[3])))


@helper
def _least_maximum(a: Vector, b: Vector) -> Vector:
    low = minimum(maximum(a[0], b[0]), maximum(a[1], b[1]))
    return minimum(low, minimum(maximum(a[2], b[2]), maximum(a[3], b[3])))


@helper
def _combine(
    first: Lanes, second: Lanes, result: Lanes, sums: bool, ceiling: float, upcoming: Lanes
) -> None:
    """The elementary step, in tiles of 4 x 4 pairs: xor maps aligned groups of four to such groups.

    It also fetches the message `upcoming`, since the memory bus is idle meanwhile.
    """
    tiles = len(first) >> 2
    for target in range(tiles):
        r0 = r1 = r2 = r3 = splat(first, ceiling)
        for entry in range(4):
            prefetch(upcoming, 4 * target + entry)
        for tile in range(tiles):
            a = _four(first, 4 * tile)
            b0, b1, b2, b3 = _four(second, 4 * (tile ^ target))
            if sums:
                r0 = minimum(r0, _least_sum(a, (b0, b1, b2, b3)))
                r1 = minimum(r1, _least_sum(a, (b1, b0, b3, b2)))
                r2 = minimum(r2, _least_sum(a, (b2, b3, b0, b1)))
                r3 = minimum(r3, _least_sum(a, (b3, b2, b1, b0)))
            else:
                r0 = minimum(r0, _least_maximum(a, (b0, b1, b2, b3)))
                r1 = minimum(r1, _least_maximum(a, (b1, b0, b3, b2)))
                r2 = minimum(r2, _least_maximum(a, (b2, b3, b0, b1)))
                r3 = minimum(r3, _least_maximum(a, (b3, b2, b1, b0)))
        store(result, 4 * target, r0)
        store(result, 4 * target + 1, r1)
        store(result, 4 * target + 2, r2)
        store(result, 4 * target + 3, r3)


@helper
def _copy(source: Lanes, target: Lanes) -> None:
    for symbol in range(len(source)):
        store(target, symbol, load(source, symbol))
