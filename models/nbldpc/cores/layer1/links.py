"""The wiring of the global network: which tap reaches which port of the CNUs."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from nbldpc.cores.layer1.placement import Tap

_SWEEPS = 6


class Link(NamedTuple):
    port: int
    slot: int
    rotation: int


def fewest_links(layers: Sequence[Sequence[Tap]], ports: int) -> list[list[Link]]:
    """A port for each tap of each layer, so that layers share as many links as we can find."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and only Layer-I needs it

    chosen: list[list[Link]] = [[] for _ in layers]
    uses: Counter[Link] = Counter()
    for _ in range(_SWEEPS):
        for layer, taps in enumerate(layers):
            uses.subtract(chosen[layer])
            # A new link costs far more than a used one; of used ones, the busiest is best.
            costs = [[(1 + uses[Link(port, *tap)]) ** -4 for port in range(ports)] for tap in taps]
            _, best = linear_sum_assignment(costs)
            chosen[layer] = [Link(int(port), *tap) for port, tap in zip(best, taps, strict=True)]
            uses.update(chosen[layer])
    return chosen


def band(taps: Sequence[int], ports: int) -> list[Link]:
    """The fewest links that can bring any `ports` slots to the ports, keeping their order."""
    slack = len(taps) - ports
    return [
        Link(port, slot, taps[slot])
        for port in range(ports)
        for slot in range(port, port + slack + 1)
    ]


def through_band(slots: Sequence[int], taps: Sequence[int], ports: int) -> list[Link]:
    """The links of `band` that serve these slots, in the order given."""
    slack = len(taps) - ports
    port_of: dict[int, int] = {}
    port = -1
    for slot in sorted(slots):
        port = port_of[slot] = max(port + 1, slot - slack)
    return [Link(port_of[slot], slot, taps[slot]) for slot in slots]
