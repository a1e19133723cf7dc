"""H of the (9,3) code as blocks, and one move of its local network."""

from pathlib import Path

import numpy as np
from canvas import ACCENT, BLUE, FAINT, GREEN, ORANGE, Canvas

from nbldpc import configure, load_code
from nbldpc.cores.layer1.design import layer1_design
from nbldpc.cores.layer1.schedule import Schedule

_BLOCK_COLOURS = BLUE, GREEN, ORANGE


def blocks(schedule: Schedule) -> Canvas:
    canvas, lanes = Canvas(15.5, 9), schedule.wiring.lanes
    dense = schedule.code.dense()

    def place(index: int) -> float:
        return index + 0.25 * (index // lanes)

    for (row, column), entry in np.ndenumerate(dense):
        centre = 2.6 + place(column), 2.3 + place(row)
        fill = _BLOCK_COLOURS[column // lanes]
        canvas.box(centre, (1, 1), str(entry) if entry else "", fill, FAINT)
    for column in range(dense.shape[1]):
        canvas.text(2.6 + place(column), 1.4, f"x{column}")
        if column % lanes == 1:
            canvas.text(2.6 + place(column), 0.6, f"block column {column // lanes}", 9)
    for row in range(len(dense)):
        canvas.text(1.2, 2.3 + place(row), f"row {row}")
        if row % lanes == 1:
            canvas.text(13, 2.3 + place(row), f"layer {row // lanes}")
    return canvas


def move(schedule: Schedule) -> Canvas:
    canvas, lanes = Canvas(21, 11.4), schedule.wiring.lanes
    step = schedule.placement.moves()[0]
    before = np.argsort(schedule.placement.slots[0])[:, None] * lanes + np.arange(lanes)
    after = np.roll(before[list(step.sources)], -step.rotation, axis=1)

    def x_of(slot: int, lane: int) -> float:
        return 6 + 5.4 * slot + 1.4 * lane

    for layer, (held, y, outward) in enumerate(((before, 3, -1), (after, 8.4, 1))):
        canvas.text(0.4, y, f"during layer {layer}", ha="left")
        canvas.text(0.4, y + outward * 1.1, "wired to", ha="left", color=ACCENT)
        for (slot, lane), column in np.ndenumerate(held):
            fill = _BLOCK_COLOURS[column // lanes]
            canvas.box((x_of(slot, lane), y), (1.4, 1), f"x{column}", fill)
            if lane == 1:
                canvas.text(x_of(slot, lane), y + outward * 2.1, f"slot {slot}")
        for link in schedule.links[layer]:
            for unit in range(lanes):
                x = x_of(link.slot, (unit + link.rotation) % lanes)
                canvas.text(x, y + outward * 1.1, f"CNU {unit}", 8, color=ACCENT)
    canvas.text(0.4, 5.7, "local network", ha="left")
    for (slot, lane), column in np.ndenumerate(after):
        source = np.argwhere(before == column)[0]
        colour = ("#2563eb", "#16a34a", "#ea8a0c")[column // lanes]
        canvas.wire((x_of(*source), 3.5), (x_of(slot, lane), 7.9), colour=colour)
    return canvas


def draw(folder: Path) -> None:
    schedule = layer1_design(configure(load_code("class1-9-3")).design).schedule
    blocks(schedule).save(folder / "blocks.svg")
    move(schedule).save(folder / "move.svg")
