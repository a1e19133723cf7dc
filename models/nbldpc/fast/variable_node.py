"""The two halves of a row update around the check, for rules that work on costs."""

from nbldpc.fast.compiling import helper
from nbldpc.fast.lanes import decide
from nbldpc.fast.state import Graph, Settings, State
from nbldpc.fast.vectors import (
    add_saturating,
    excess,
    load,
    maximum,
    minimum,
    scaled,
    splat,
    store,
    subtract,
    where_equal,
)
from nbldpc.rules.arithmetic import SCALE_UNIT


@helper
def send(graph: Graph, state: State, settings: Settings, edge: int, position: int) -> None:
    """The extrinsic costs L - R less their minimum, and from them the message into the check."""
    posterior, old = state.posteriors[graph.columns[edge]], state.check_messages[edge]
    extrinsic, message = state.extrinsic[position], state.messages[position]
    products = graph.products[graph.coefficients[edge]]
    zero, fresh = splat(old, 0), load(state.fresh, 0)

    # Lanes are unsigned, so L - R is taken as a positive part less a negative part.
    least_positive, most_negative = splat(old, settings.posterior_max), zero
    for symbol in range(len(old)):
        total, reply = load(posterior, symbol), where_equal(fresh, zero, load(old, symbol), zero)
        least_positive = minimum(least_positive, excess(total, reply))
        most_negative = maximum(most_negative, excess(reply, total))
    ceiling = splat(old, settings.message_max)
    for symbol in range(len(old)):
        total, reply = load(posterior, symbol), where_equal(fresh, zero, load(old, symbol), zero)
        # A cost that fills its lane will saturate the posterior anyway.
        cost = add_saturating(
            subtract(excess(total, reply), least_positive),
            subtract(most_negative, excess(reply, total)),
        )
        store(extrinsic, symbol, cost)
        store(message, products[symbol], minimum(cost, ceiling))


@helper
def receive(graph: Graph, state: State, settings: Settings, edge: int, position: int) -> None:
    """Scale and offset the check's reply, keep it, and add it to the extrinsic costs."""
    column, products = graph.columns[edge], graph.products[graph.coefficients[edge]]
    posterior, kept = state.posteriors[column], state.check_messages[edge]
    extrinsic, replies = state.extrinsic[position], state.replies[position]
    offset, ceiling = splat(kept, settings.offset), splat(kept, settings.posterior_max)
    for symbol in range(len(kept)):
        reply = load(replies, products[symbol])
        if settings.scale != SCALE_UNIT:
            reply = scaled(reply, settings.scale)
        reply = excess(reply, offset)
        store(kept, symbol, reply)
        store(posterior, symbol, minimum(add_saturating(load(extrinsic, symbol), reply), ceiling))
    if graph.is_last[edge]:
        store(state.decisions, column, decide(posterior, False))
