"""Where each block of posteriors sits in each layer, for each kind of local network.

The aim is always the same: to make every layer find its edges at the same few taps.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.constructions import ClassOne, ClassTwo
from nbldpc.codes.quasi_cyclic import BlockMatrix
from nbldpc.cores.design import UnsupportedError


class Tap(NamedTuple):
    """Row r of a layer meets lane r + rotation of this slot."""

    slot: int
    rotation: int


class Move(NamedTuple):
    """Lane l of slot s takes lane l + rotation of slot sources[s]."""

    sources: tuple[int, ...]
    rotation: int


@dataclass(frozen=True, eq=False)
class Placement:
    """In layer v, lane l of slot slots[v, b] holds lane l + rotations[v] of block b.

    Each row of `slots` is a permutation: blocks past the code's own are spares.
    """

    matrix: BlockMatrix
    slots: Ints
    rotations: Ints

    @property
    def slot_count(self) -> int:
        return int(self.slots.shape[1])

    def taps(self, layer: int) -> list[Tap]:
        """The layer's edges, in the order of their blocks."""
        rotations = (self.matrix.shifts[layer] - self.rotations[layer]) % self.matrix.lanes
        blocks = self.matrix.blocks_of(layer)
        return [Tap(int(self.slots[layer, block]), int(rotations[block])) for block in blocks]

    def all_taps(self) -> set[Tap]:
        return {tap for layer in range(self.matrix.layers) for tap in self.taps(layer)}

    def moves(self) -> list[Move]:
        """The move after each layer; the last is the return to layer 0."""
        rotations = (np.roll(self.rotations, -1) - self.rotations) % self.matrix.lanes
        following = np.roll(self.slots, -1, axis=0)
        return [
            Move(tuple(now[np.argsort(then)].tolist()), int(rotation))
            for now, then, rotation in zip(self.slots, following, rotations, strict=True)
        ]


def no_rotation(matrix: BlockMatrix) -> Ints:
    return np.zeros(matrix.layers, dtype=np.int64)


def class_one_rotation(matrix: BlockMatrix, construction: ClassOne) -> Ints:
    """Row k of a group is row 0 times beta^k (Proposition 1.2): a rotation by c * k lanes."""
    return construction.c * (np.arange(matrix.layers) % construction.n)


def stationary(matrix: BlockMatrix, size: int | None = None) -> Placement:
    slots = np.tile(np.arange(size or matrix.blocks), (matrix.layers, 1))
    return Placement(matrix, slots, no_rotation(matrix))


def wired_rings(matrix: BlockMatrix, construction: ClassOne) -> Placement:
    """For `fixed`: of the ways to close a window of W into rings, the one with fewest taps."""
    rotations = class_one_rotation(matrix, construction)
    options = (Placement(matrix, slots, rotations) for slots in _rings(matrix, construction))
    return min(options, key=lambda option: (len(option.all_taps()), len(set(option.moves()))))


def _rings(matrix: BlockMatrix, construction: ClassOne) -> Iterator[Ints]:
    layers, blocks = np.arange(matrix.layers)[:, None], np.arange(matrix.blocks)

    def shifted(ring_of_block: Ints, steps: Ints) -> Ints:
        _, starts, ring, sizes = np.unique(ring_of_block, True, True, True)
        return np.asarray(starts[ring] + (blocks - starts[ring] - steps) % sizes[ring])

    # Proposition 1 in full: a shift within each group and, every n layers, of the whole groups.
    n = construction.n
    groups = (construction.first_column + blocks) // n
    slots = shifted(groups, layers % n)
    yield slots.copy()
    whole = np.flatnonzero(np.bincount(groups)[groups] == n)
    if whole.size:
        slots[:, whole] = whole[0] + (slots[:, whole] - whole[0] - layers // n * n) % whole.size
        yield slots
    for size in range(matrix.blocks, 1, -1):
        yield shifted(blocks // size, layers)


def one_ring(matrix: BlockMatrix, construction: ClassOne, size: int) -> Placement:
    """For `flexible`: a ring of `size` slots, each with one tap. A ring of q - 1 always serves."""
    c, n = construction.c, construction.n
    rows, columns = np.arange(matrix.layers), np.arange(size)
    if size == matrix.lanes:
        # Index j*n + l goes to j*n + l*c, which turns Z_c x Z_n into one cyclic group.
        rows, columns = (
            index // n * n + index % n * c for index in (rows, columns + construction.first_column)
        )
    slots = (columns - rows[:, None]) % size
    placement = Placement(matrix, slots, class_one_rotation(matrix, construction))
    taps = placement.all_taps()
    if len(taps) > len({tap.slot for tap in taps}):
        raise UnsupportedError(f"it needs a ring of more than {size} slots")
    return placement


def xor_labels(matrix: BlockMatrix, construction: ClassTwo) -> tuple[Placement, int]:
    """For `butterfly`, with its stage count: slots stand for the entries of W.

    A block's entry changes from layer to layer by the same xor for all blocks. Slots are numbered
    so that those xors touch only the low bits, and only cosets that hold a block get slots.
    """
    elements = construction.elements()
    rows = elements[: matrix.layers]
    columns = elements[construction.first_column :][: matrix.blocks].tolist()
    span = [0]
    for step in sorted(rows.tolist()) if matrix.layers > 1 else [1]:
        if step not in span:
            span += [member ^ step for member in span]
    labels: list[int] = []
    for column in columns:
        if column not in labels:
            labels += [column ^ member for member in span]
    held = np.array(columns + [label for label in labels if label not in columns])
    slot_of = np.zeros(matrix.lanes + 1, dtype=np.int64)
    slot_of[labels] = np.arange(len(labels))
    placement = Placement(matrix, slot_of[rows[:, None] ^ held], no_rotation(matrix))
    return placement, len(span).bit_length() - 1


def rotations_needed(matrix: BlockMatrix, rotations: Ints) -> Counter[int]:
    """How many slots must have each tap rotation, if any block may go to any slot."""
    needed: Counter[int] = Counter()
    stay = Placement(matrix, stationary(matrix).slots, rotations)
    for layer in range(matrix.layers):
        needed |= Counter(tap.rotation for tap in stay.taps(layer))
    return needed


def to_taps(matrix: BlockMatrix, rotations: Ints, taps: Sequence[int], size: int) -> Placement:
    """For `benes` and `unified`: each block goes to a slot whose tap, taps[slot], suits it."""
    if missing := rotations_needed(matrix, rotations) - Counter(taps):
        raise UnsupportedError(f"no slot has a tap at rotation {min(missing)}")
    slots = np.full((matrix.layers, size), -1)
    for layer, row in enumerate(slots):
        free = list(range(size))
        for block in matrix.blocks_of(layer):
            wanted = (matrix.shifts[layer, block] - rotations[layer]) % matrix.lanes
            row[block] = next(slot for slot in free if taps[slot] == wanted)
            free.remove(row[block])
        row[row < 0] = free
    return Placement(matrix, slots, rotations)
