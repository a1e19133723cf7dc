"""`decoder` with the trellis core, which has up to three frames under way at once."""

from dataclasses import replace
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import ClockCycles

from nbldpc.cores.trellis.design import TrellisDesign
from nbldpc.cores.trellis.schedule import TrellisSchedule
from nbldpc.rules.arithmetic import MAX_ITERATIONS
from nbldpc_tb.decoder_bench import DecoderBench
from nbldpc_tb.frames import Frame, noisy_frame
from nbldpc_tb.job import current_job

JOB = current_job()


def schedule() -> TrellisSchedule:
    assert isinstance(JOB.config.design, TrellisDesign)
    return JOB.config.design.schedule


async def begin(dut: Any, frames: int, iterations: int) -> tuple[DecoderBench, list[Frame]]:
    """A bench, and frames that each take exactly this many iterations."""
    bench = DecoderBench(dut, JOB.config, JOB.replay, vary_side_bands=True)
    rng = np.random.default_rng(JOB.seed)
    await bench.start()
    return bench, [noisy_frame(JOB.config, rng, JOB.ebn0, iterations, False) for _ in range(frames)]


@cocotb.test()
async def streams_cost_no_cycles(dut: Any) -> None:
    bench, frames = await begin(dut, frames=3, iterations=2)
    results = await bench.run(frames)
    assert set(bench.iteration_cycles) == {schedule().cycles_per_iteration}
    periods = np.diff([result.finished for result in results])
    assert set(periods.tolist()) == {schedule().frame_cycles(2)}


@cocotb.test()
async def blocked_output_loses_nothing(dut: Any) -> None:
    bench, frames = await begin(dut, frames=5, iterations=1)
    bench.streams.sink.pause = True
    for frame in frames:
        bench.send(frame)
    await ClockCycles(dut.clk_i, 6 * schedule().frame_cycles(1))
    # Both output banks are full, so no third frame may have started.
    assert bench.scoreboard.layers_compared == 2 * len(schedule().first_rows)
    assert dut.s_axis_tready.value == 0
    bench.streams.sink.pause = False
    for frame in frames:
        await bench.receive(frame)


@cocotb.test()
async def reset_at_any_time(dut: Any) -> None:
    bench, frames = await begin(dut, frames=4, iterations=1)
    span = 3 * schedule().frame_cycles(1)
    for delay in np.linspace(1, span, JOB.extras["resets"]).astype(int).tolist():
        for frame in frames[:3]:
            bench.send(frame)
        await ClockCycles(dut.clk_i, delay)
        await bench.reset()
        await bench.run([replace(frames[3], iterations=delay % 2)])


@cocotb.test()
async def the_largest_limit(dut: Any) -> None:
    bench, frames = await begin(dut, frames=1, iterations=MAX_ITERATIONS)
    results = await bench.run(frames)
    assert results[0].iterations == MAX_ITERATIONS
