"""`encoder`, with every word checked against the model."""

from typing import Any

import cocotb
import numpy as np

from nbldpc_tb.benches.common import JOB
from nbldpc_tb.clocking import cycle_now
from nbldpc_tb.encoder_bench import KINDS, EncoderBench
from nbldpc_tb.job import report
from nbldpc_tb.monitors import PortMonitors


async def started_encoder(dut: Any) -> EncoderBench:
    bench = EncoderBench(dut, JOB.config, JOB.replay)
    await bench.streams.start()
    PortMonitors(dut)
    return bench


@cocotb.test()
async def random_messages(dut: Any) -> None:
    """One alone, for its latency; then those of each code in turn, back to back."""
    bench, rng = await started_encoder(dut), np.random.default_rng(JOB.seed)
    began = cycle_now()
    (first,) = await bench.run([bench.random_message(rng, 0)])
    latency = first.finished - began - 1  # the source takes a cycle to start
    assert latency <= bench.design.cycle_bound()
    numbers = [*range(len(bench.design.codes))] * JOB.frames
    results = await bench.run([bench.random_message(rng, number) for number in numbers])
    report(words=len(results), cycles=results[-1].finished - first.finished, latency=latency)


@cocotb.test()
async def awkward_messages(dut: Any) -> None:
    """Wrong lengths, bytes and code numbers, with stalls on both streams."""
    bench, rng = await started_encoder(dut), np.random.default_rng([JOB.seed, 1])
    bench.streams.stall(JOB.seed)
    results = await bench.run([bench.awkward_message(kind, rng) for kind in (*KINDS, "random")])
    report(awkward_words=len(results), flagged=sum(result.framing_error for result in results))
