"""The six shuffle networks, each from its schedule for one of the two small codes."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from canvas import ACCENT, BLUE, FAINT, GREEN, INK, ORANGE, Canvas

from nbldpc import configure, load_code
from nbldpc.cores.layer1.design import layer1_design
from nbldpc.cores.layer1.schedule import Schedule

_CODES = {
    "fixed": "class1-9-3",
    "flexible": "class1-9-3",
    "benes": "class2-12-6",
    "unified": "class2-12-6",
    "butterfly": "class2-12-6",
    "barrel": "class1-9-3",
}
_SLOT_X, _PORT_X = 13.0, 22.6


@dataclass(frozen=True)
class Stage:
    """Of a local network: the sources that each slot can take, and the one that it does take."""

    label: str
    possible: list[list[int]]
    taken: Sequence[int]


def _exchange(slots: int, bit: int, crossed: int, label: str) -> Stage:
    """`crossed` has a bit for each 2x2 switch, in the order of their lower slots."""
    lower = [slot for slot in range(slots) if not slot >> bit & 1]
    taken = [
        slot ^ (crossed >> lower.index(slot & ~(1 << bit)) & 1) << bit for slot in range(slots)
    ]
    return Stage(label, [[slot, slot ^ 1 << bit] for slot in range(slots)], taken)


def _stages(schedule: Schedule) -> list[Stage]:
    """As they are set for the move after layer 0."""
    wiring, control = schedule.wiring, schedule.controls[0].value
    slots, levels = wiring.slots, (wiring.slots - 1).bit_length()
    if wiring.network == "fixed":
        possible = [[move.sources[slot] for move in wiring.moves] for slot in range(slots)]
        return [
            Stage("wired moves, each with its lane rotation", possible, wiring.moves[0].sources)
        ]
    if wiring.network == "flexible":
        return [
            Stage(
                f"ring shift by {1 << bit}",
                [[slot, (slot + (1 << bit)) % slots] for slot in range(slots)],
                [(slot + (control & 1 << bit)) % slots for slot in range(slots)],
            )
            for bit in range(levels)
        ]
    if wiring.network == "butterfly":
        bits = range(wiring.stages)
        return [_exchange(slots, bit, -(control >> bit & 1), "one control bit") for bit in bits]
    bits = [*range(levels), *reversed(range(levels - 1))]
    return [
        _exchange(slots, bit, control >> index * (slots // 2), "switches")
        for index, bit in enumerate(bits)
    ]


def _y(index: float) -> float:
    return 2.6 + 1.3 * index


def _local(canvas: Canvas, schedule: Schedule) -> None:
    wiring, stages = schedule.wiring, _stages(schedule)
    rotates = wiring.network in ("flexible", "unified")
    width = (6.3 if rotates else 8.6) / len(stages)
    reached = list(range(wiring.slots))
    for index, stage in enumerate(stages):
        left = 3 + index * width
        canvas.text(left + width / 2, 1.6, stage.label, 8)
        for slot, sources in enumerate(stage.possible):
            for source in sources:
                start, end = _y(source), _y(slot)
                path = (left, start), (left + 0.3, start), (left + width - 0.3, end)
                colour = ACCENT if source == stage.taken[slot] else FAINT
                canvas.wire(*path, (left + width, end), colour=colour)
        reached = [reached[source] for source in stage.taken]
    assert tuple(reached) == schedule.placement.moves()[0].sources, "the drawing is not the move"
    for slot in range(wiring.slots):
        canvas.box((1.6, _y(slot)), (2, 0.9), f"slot {slot}", BLUE)
        canvas.wire((2.6, _y(slot)), (3, _y(slot)), colour=ACCENT)
        canvas.wire((3 + len(stages) * width, _y(slot)), (_SLOT_X, _y(slot)), colour=ACCENT)
        if rotates:
            canvas.box((10.5, _y(slot)), (1.9, 0.9), "rotate", ORANGE)


def _global(canvas: Canvas, schedule: Schedule) -> None:
    wiring = schedule.wiring
    at_slots, at_ports = wiring.network in ("flexible", "unified"), wiring.network == "barrel"
    left, right = 16.6 if at_slots else 15.4, 18.4 if at_ports else 20.6
    for slot in range(wiring.slots):
        canvas.box((_SLOT_X, _y(slot)), (2, 0.9), f"slot {slot}", BLUE)
        if at_slots:
            canvas.box((15.3, _y(slot)), (1.9, 0.9), "rotate", ORANGE)
    for link in wiring.links:
        start, end = _y(link.slot), _y(link.port + 0.5)
        colour = INK if link in schedule.links[0] else FAINT
        canvas.wire((_SLOT_X, start), (left, start), (right, end), (_PORT_X, end), colour=colour)
        if not (at_slots or at_ports):
            canvas.text(14.8, start - 0.3, f"+{link.rotation}", 8)
    for port in range(wiring.ports):
        canvas.box((_PORT_X, _y(port + 0.5)), (2, 0.9), f"port {port}", GREEN)
        if at_ports:
            canvas.box((20, _y(port + 0.5)), (1.9, 0.9), "rotate", ORANGE)


def draw(folder: Path) -> None:
    for network, code in _CODES.items():
        schedule = layer1_design(configure(load_code(code), network=network).design).schedule
        canvas = Canvas(24.2, _y(schedule.wiring.slots) - 0.4)
        canvas.text(7.3, 0.7, "local network", weight="bold")
        canvas.text(17.8, 0.7, "global network", weight="bold")
        if network == "barrel":
            canvas.text(7.3, _y(1), "none: the posteriors stay in their slots")
        else:
            _local(canvas, schedule)
        _global(canvas, schedule)
        canvas.save(folder / f"network-{network}.svg")
