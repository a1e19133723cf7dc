"""What a scenario is, and how many of its cases fit a run's effort. Needs no simulator."""

import math
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

MOST_CASES = 400  # of a sweep over cycles, beats or rows


class Work(NamedTuple):
    """About what one case asks of the design and the bench."""

    frames: float = 0
    iterations: float = 0  # of all those frames together
    waits: float = 0  # cycles in which the bench is awake, apart from the frames' own
    seconds: float = 0  # of preparation


@dataclass(frozen=True)
class Scenario:
    """`cases` takes the rig, and the other two take the rig and a case.

    Cases come in such an order that the first few are the best sample of all.
    """

    what: str
    play: Callable[[Any, Any], Awaitable[None]]
    cases: Callable[[Any], Sequence[Any]]
    work: Callable[[Any, Any], Work]

    @property
    def name(self) -> str:
        return self.play.__name__


def scenario(
    what: str, cases: Callable[[Any], Sequence[Any]], work: Callable[[Any, Any], Work]
) -> Callable[[Callable[[Any, Any], Awaitable[None]]], Scenario]:
    return lambda play: Scenario(what, play, cases, work)


def sweep(values: Sequence[int], first: Sequence[int] = ()) -> list[int]:
    """Those of `first` that are among the values, then the rest, each far from those before it.

    >>> sweep(range(8), first=[7, 9])
    [7, 0, 4, 2, 6, 1, 5, 3]
    """
    bits = max(len(values) - 1, 1).bit_length()
    places = (int(f"{step:0{bits}b}"[::-1], 2) * len(values) >> bits for step in range(1 << bits))
    chosen = dict.fromkeys(value for value in first if value in values)
    for place in places if values else ():
        if len(chosen) >= MOST_CASES:
            break
        chosen[values[place]] = None
    return list(chosen)


def allot(costs: Sequence[Sequence[float]], budget: float) -> list[int]:
    """How many cases of each scenario fit. The one that would then have spent least goes next.

    >>> allot([[1, 1, 1, 1], [3, 3], [9]], 7)
    [4, 1, 0]
    """
    counts, spent = [0] * len(costs), [0.0] * len(costs)
    while True:
        following = [
            own[count] if count < len(own) else math.inf
            for own, count in zip(costs, counts, strict=True)
        ]
        fitting = [at for at, cost in enumerate(following) if cost < math.inf and cost <= budget]
        if not fitting:
            return counts
        # Every scenario gets its first case before any gets a second.
        at = min(fitting, key=lambda at: (counts[at] > 0, spent[at] + following[at]))
        counts[at] += 1
        spent[at] += following[at]
        budget -= following[at]
