"""Routing for a Benes network of any size, laid out as in shuffle_benes.sv."""

from collections.abc import Sequence

from nbldpc.errors import InputError


def stage_bits(slots: int) -> list[int]:
    """The slot bit on which each stage exchanges."""
    top = (slots - 1).bit_length() - 1
    return [*range(top), *range(top, -1, -1)]


def switch_pairs(slots: int, bit: int) -> list[tuple[int, int]]:
    """The slots that each switch of a stage joins, in the order of its control bits."""
    distance = 1 << bit
    return [(low, low + distance) for low in range(slots - distance) if not low & distance]


def route(sources: Sequence[int]) -> int:
    """The control word that gives output s the input sources[s], by the looping algorithm."""
    slots = len(sources)
    if slots < 2 or sorted(sources) != list(range(slots)):
        raise InputError(f"a Benes network needs a permutation of 2 or more slots, not {sources}")
    last_stage = len(stage_bits(slots)) - 1
    control = 0

    def cross(stage: int, bit: int, residue: int, pair: int) -> None:
        nonlocal control
        control |= 1 << (stage * (slots // 2) + (pair << bit) + residue)

    # A subnetwork holds the slots that are `residue` modulo 2^bit, renumbered from 0.
    def solve(sources: Sequence[int], bit: int, residue: int) -> None:
        if len(sources) <= 2:
            if sources[0]:
                cross(bit, bit, residue, 0)
            return
        halves = _split(sources)
        inner: tuple[list[int], list[int]] = ([], [])
        for output, source in enumerate(sources):
            inner[halves[output]].append(source // 2)
            if halves[output] and output % 2 == 0:
                cross(last_stage - bit, bit, residue, output // 2)
            if halves[output] and source % 2 == 0:
                cross(bit, bit, residue, source // 2)
        for half in (0, 1):
            solve(inner[half], bit + 1, residue + (half << bit))

    solve(sources, 0, 0)
    return control


def _split(sources: Sequence[int]) -> dict[int, int]:
    """The half that each output comes through: the two ends of a switch take different halves."""
    size = len(sources)
    outputs = {source: output for output, source in enumerate(sources)}
    halves: dict[int, int] = {}
    # From the last output, because at an odd size it has no switch and must take half 0.
    for start in reversed(range(size)):
        output = start
        while output not in halves:
            halves[output] = 0
            if sources[output] ^ 1 == size:
                break
            partner = outputs[sources[output] ^ 1]
            halves[partner] = 1
            output = partner ^ 1
    return halves


def permutation(control: int, slots: int) -> list[int]:
    """The input that each output receives under a control word."""
    sources = list(range(slots))
    for stage, bit in enumerate(stage_bits(slots)):
        for switch, (low, high) in enumerate(switch_pairs(slots, bit)):
            if control >> (stage * (slots // 2) + switch) & 1:
                sources[low], sources[high] = sources[high], sources[low]
    return sources
