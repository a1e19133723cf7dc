"""`encoder` under abuse: JOB.frames messages of every kind, with stalls, and resets at any time."""

from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import ClockCycles

from nbldpc_tb.benches.common import JOB
from nbldpc_tb.benches.encoder import started_encoder
from nbldpc_tb.benches.stress import watch_outputs
from nbldpc_tb.encoder_bench import KINDS
from nbldpc_tb.job import report

_BURST = 20


@cocotb.test()
async def back_to_back(dut: Any) -> None:
    bench, rng = await started_encoder(dut), np.random.default_rng(JOB.seed)
    cocotb.start_soon(watch_outputs(dut))
    results = []
    for first in range(0, JOB.frames, _BURST):
        bench.streams.stall(JOB.seed + first, rng.choice([0.1, 0.4, 0.7]))
        kinds = [KINDS[index % len(KINDS)] for index in range(first, JOB.frames)[:_BURST]]
        rng.shuffle(kinds)
        results += await bench.run([bench.awkward_message(kind, rng) for kind in kinds])
    await ClockCycles(dut.clk_i, 2 * bench.design.cycle_bound())
    assert bench.streams.sink.empty() and dut.m_axis_tvalid.value == 0, "a word was repeated"
    report(frames=len(results), flagged=sum(result.framing_error for result in results))


@cocotb.test()
async def resets_in_every_phase(dut: Any) -> None:
    """A one-cycle reset at every `reset_step`-th cycle of a word's life; then one is encoded."""
    bench, rng = await started_encoder(dut), np.random.default_rng([JOB.seed, 1])
    cocotb.start_soon(watch_outputs(dut))
    step = JOB.extras.get("reset_step", 1)
    delays = range(1 + JOB.seed % step, bench.design.cycle_bound(), step)
    for index, delay in enumerate(delays):
        bench.send(bench.awkward_message(("random", "short", "long")[index % 3], rng))
        await ClockCycles(dut.clk_i, delay)
        await bench.streams.reset()
        await bench.run([bench.random_message(rng)])
    report(resets=len(delays))
