"""Scenarios for the two streams and the reset, which the decoder and the encoder share."""

from dataclasses import replace
from itertools import product
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import ClockCycles, FallingEdge, First, Timer

from nbldpc_tb.clocking import PERIOD_NS
from nbldpc_tb.strict.plan import Work, scenario, sweep
from nbldpc_tb.strict.rigs import Rig

_ENDLESS = 1000  # frames; no design of ours holds so many


def resized(rig: Rig[Any], item: Any, beats: int) -> Any:
    return replace(
        item, data=np.resize(item.data, (beats * rig.beat_symbols, *item.data.shape[1:]))
    )


async def scribble(rig: Rig[Any]) -> None:
    """Random bits on each input channel while its VALID is low."""
    inputs = [
        monitor
        for prefix, monitor in rig.ports.channels.items()
        if prefix in ("s_axis_t", "s_axil_aw", "s_axil_w", "s_axil_ar")
    ]
    for turn in range(2**63):
        await FallingEdge(rig.dut.clk_i)
        # An idle register port needs new bits only now and then.
        for monitor in inputs[: 1 if turn % 16 else None]:
            for signal in monitor.payload if monitor.valid.value == 0 else ():
                bits = int.from_bytes(rig.rng.bytes(len(signal) // 8 + 1), "little")
                signal.value = bits % (1 << len(signal))


@scenario("frames right after power-up", lambda rig: [1], lambda rig, _: Work(1, 1))
async def power_up(rig: Rig[Any], iterations: int) -> None:
    await rig.run([rig.busy_item(iterations)])


@scenario(
    "a receiver that waits for TVALID",
    lambda rig: [1, 3],
    lambda rig, frames: Work(frames, waits=4 * frames * rig.beats[1]),
)
async def receiver_waits_for_valid(rig: Rig[Any], frames: int) -> None:
    items = [rig.busy_item(0) for _ in range(frames)]
    rig.streams.sink.pause = True
    await ClockCycles(rig.dut.clk_i, 2)
    for item in items:
        rig.send(item)
    await rig.take_beats(frames * rig.beats[1])
    for item in items:
        await rig.receive(item)


def _blocks(rig: Rig[Any]) -> list[tuple[int, int]]:
    out = rig.beats[1]
    passed = dict.fromkeys(max(0, beats) for beats in (0, out - 1, 1, out - 2, out, 2 * out - 1))
    return [(beats, iterations) for iterations in (0, 1) for beats in passed]


@scenario(
    "an output that is blocked until the input stops",
    _blocks,
    lambda rig, case: Work(rig.capacity, rig.capacity * case[1], rig.capacity * rig.life(case[1])),
)
async def blocked_output(rig: Rig[Any], case: tuple[int, int]) -> None:
    passed, iterations = case
    rig.streams.sink.pause = True
    await ClockCycles(rig.dut.clk_i, 2)
    taking = cocotb.start_soon(rig.take_beats(passed))
    items: list[Any] = []
    while rig.streams.source.idle() or not taking.done():
        assert len(items) < _ENDLESS, "the input never stops, though the output is blocked"
        items.append(rig.busy_item(iterations))
        rig.send(items[-1])
        patience = Timer(2 * rig.life(iterations) * PERIOD_NS + 1, "ns")
        await First(rig.streams.source.idle_event.wait(), patience)
    rig.streams.sink.pause = False
    for item in items:
        await rig.receive(item)


def _lengths(rig: Rig[Any]) -> list[int]:
    """The longest would wrap a counter that counted the dropped beats."""
    beats = rig.beats[0]
    wrong = [length for length in range(1, 2 * beats + 2) if length != beats]
    return [*sweep(wrong, first=[beats - 1, beats + 1, 1, beats + 2, 2 * beats]), 5 * beats]


@scenario(
    "frames of a wrong length",
    _lengths,
    lambda rig, beats: Work(2, waits=4 * max(0, beats - rig.beats[0])),
)
async def wrong_lengths(rig: Rig[Any], beats: int) -> None:
    await rig.run([resized(rig, rig.busy_item(0), beats), rig.busy_item(0)])


@scenario(
    "each kind of frame after each other kind",
    lambda rig: sorted(
        product(rig.kinds, repeat=2), key=lambda pair: pair != ("noise", "codeword")
    ),
    lambda rig, _: Work(2, 2),
)
async def pairs_of_frames(rig: Rig[Any], kinds: tuple[str, str]) -> None:
    await rig.run([rig.item(kind) for kind in kinds])


@scenario(
    "random stalls, with noise on idle inputs",
    lambda rig: [(0.5, 0.5, 1), *product((0.0, 0.3, 0.8), (0.0, 0.3, 0.8), [8])],
    lambda rig, case: Work(case[2], case[2], case[2] * 2 * rig.life(1)),
)
async def random_stalls(rig: Rig[Any], case: tuple[float, float, int]) -> None:
    *probabilities, frames = case
    rig.streams.stall(int(rig.rng.integers(2**32)), *probabilities)
    scribbling = cocotb.start_soon(scribble(rig))
    await rig.run([rig.item(str(rig.rng.choice(rig.kinds))) for _ in range(frames)])
    scribbling.cancel()


@scenario(
    "resets throughout a frame's life",
    lambda rig: sweep(range(1, rig.life(1) + 1), first=[rig.life(1) // 2]),
    lambda rig, delay: Work(1.5 + delay / rig.life(1), 1 + delay / rig.life(1), delay),
)
async def resets(rig: Rig[Any], delay: int) -> None:
    """A second frame follows the first, so that buffers and further engines are busy too."""
    for _ in range(2):
        rig.send(rig.busy_item(1))
    await rig.wait(delay)
    await rig.reset()
    await rig.run(rig.after_reset())


def _upsets(rig: Rig[Any]) -> list[tuple[str, int]]:
    into, out = rig.beats
    cases = [("blocked", out // 2), ("short", 2), ("long", into + 1), ("blocked", 0)]
    cases += [("short", into // 2), ("long", into), ("paused", 1), ("paused", into - 1)]
    return cases + [("blocked", out - 1 + frames * out) for frames in range(4)]


@scenario(
    "a reset while a stream is stalled, padded or dropped",
    _upsets,
    lambda rig, case: (
        Work(rig.capacity + 2, 1, rig.capacity * rig.life(0))
        if case[0] == "blocked"
        else Work(3, 1)
    ),
)
async def resets_in_upsets(rig: Rig[Any], case: tuple[str, int]) -> None:
    upset, count = case
    if upset == "blocked":
        rig.streams.sink.pause = True
        await ClockCycles(rig.dut.clk_i, 2)
        for _ in range(rig.capacity + count // rig.beats[1]):
            rig.send(rig.busy_item(0))
        await rig.take_beats(count)
        await rig.wait(rig.capacity * rig.life(0))
    else:
        beats = {"short": 1, "long": 3 * rig.beats[0], "paused": rig.beats[0]}[upset]
        rig.send(resized(rig, rig.busy_item(0), beats))
        await rig.give_beats(1 if upset == "short" else count)
        await rig.wait(count + 1 if upset == "short" else 4)
    await rig.reset()
    rig.streams.flow()
    await rig.run([*rig.after_reset(), rig.busy_item(0)])


SCENARIOS = (
    power_up,
    receiver_waits_for_valid,
    blocked_output,
    wrong_lengths,
    pairs_of_frames,
    random_stalls,
    resets_in_upsets,
    resets,
)
