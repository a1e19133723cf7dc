"""The bins of permutation coverage, and the ones that a route through a network passes."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from nbldpc.cores.design import index_bits
from nbldpc.cores.layer1 import benes
from nbldpc.cores.layer1.links import Link
from nbldpc.cores.layer1.networks import WITH_SLOT_SHIFTERS, Wiring

TO_CHECKS, TO_VARIABLES = DIRECTIONS = ("to the CNUs", "to the VNUs")
EXCHANGE_STATES = ("straight", "crossed")
SHIFTER_STATES = ("bypassed", "shifting")
WITH_BENES = ("benes", "unified")


class Grid(NamedTuple):
    """A kind of bin, with the names of its two coordinates."""

    title: str
    rows: str  # empty if there is one row
    columns: str


GRIDS = {
    "transitions": Grid("Layer transitions", "", "layer"),
    "pairs": Grid("Source to destination", "source slot", "destination slot"),
    "exchanges": Grid("Exchange switches", "stage", "switch"),
    "moves": Grid("Wired moves", "", "move"),
    "ring_shifter": Grid("Ring shifter", "", "stage"),
    "lane_shifter": Grid("Lane shifter", "", "stage"),
    "taps": Grid("Taps", "slot", "rotation"),
    "links": Grid("Links", "port", "slot"),
    "slot_shifters": Grid("Slot shifters", "stage", "slot"),
    "port_shifters": Grid("Port shifters", "stage", "port"),
}


class Bin(NamedTuple):
    grid: str
    row: int
    column: int
    state: str = ""

    def __str__(self) -> str:
        _, rows, columns = GRIDS[self.grid]
        parts = (rows and f"{rows} {self.row}", f"{columns} {self.column}", self.state)
        return ", ".join(filter(None, parts))


class Route(NamedTuple):
    """One slot's way through the local network."""

    slots: tuple[int, ...]  # the source, its place between each two Benes stages, the destination
    rotation: int


def transition_bin(layer: int, layers: int) -> Bin:
    return Bin("transitions", 0, layer, f"to layer {(layer + 1) % layers}")


def exchange_bits(wiring: Wiring) -> list[int]:
    """The slot bit on which each stage of the local network exchanges."""
    if wiring.network == "butterfly":
        return list(range(wiring.stages))
    return benes.stage_bits(wiring.slots) if wiring.network in WITH_BENES else []


def route_bins(wiring: Wiring, route: Route) -> Iterator[Bin]:
    places = route.slots
    source, destination = places[0], places[-1]
    yield Bin("pairs", source, destination)

    if wiring.network == "butterfly":
        # A butterfly has one path between two slots: each stage settles one more bit.
        stages = range(wiring.stages + 1)
        places = tuple(source ^ (source ^ destination) % (1 << stage) for stage in stages)
    steps = zip(exchange_bits(wiring), pairwise(places), strict=False)
    for stage, (bit, (entering, leaving)) in enumerate(steps):
        for switch, pair in enumerate(benes.switch_pairs(wiring.slots, bit)):
            if entering in pair:
                yield Bin("exchanges", stage, switch, EXCHANGE_STATES[entering != leaving])

    fitting = [
        number
        for number, move in enumerate(wiring.moves)
        if (move.sources[destination], move.rotation) == (source, route.rotation)
    ]
    if len(fitting) == 1:
        yield Bin("moves", 0, fitting[0])
    if wiring.network == "flexible":
        shift = (source - destination) % wiring.slots
        for stage, state in _stage_states(shift, wiring.slots):
            yield Bin("ring_shifter", 0, stage, state)
    if wiring.network in WITH_SLOT_SHIFTERS:
        for stage, state in _stage_states(route.rotation, wiring.lanes):
            yield Bin("lane_shifter", 0, stage, state)


def link_bins(wiring: Wiring, link: Link, direction: str) -> Iterator[Bin]:
    """`link.rotation` is all that lies between slot and port, whether wired or shifted."""
    yield Bin("taps", link.slot, link.rotation, direction)
    wired = link.rotation
    if wiring.network in (*WITH_SLOT_SHIFTERS, "barrel"):
        wired = 0
        on_port = wiring.network == "barrel"
        grid, shifter = ("port_shifters", link.port) if on_port else ("slot_shifters", link.slot)
        for stage, state in _stage_states(link.rotation, wiring.lanes):
            yield Bin(grid, stage, shifter, f"{direction}, {state}")
    yield Bin("links", link.port, link.slot, f"rotation {wired}, {direction}")


def _stage_states(amount: int, size: int) -> Iterator[tuple[int, str]]:
    """Stage s of a logarithmic shifter shifts by 2^s."""
    for stage in range(index_bits(size)):
        yield stage, SHIFTER_STATES[amount >> stage & 1]
