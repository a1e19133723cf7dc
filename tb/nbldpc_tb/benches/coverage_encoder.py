"""Samples the encoder's functional bins, over messages of every length and with stalls."""

from dataclasses import replace
from typing import Any

import cocotb
import numpy as np

from nbldpc_tb.benches.common import JOB
from nbldpc_tb.coverage.functional import FunctionalSampler
from nbldpc_tb.encoder_bench import EncoderBench
from nbldpc_tb.job import report


@cocotb.test()
async def varied_messages(dut: Any) -> None:
    bench, rng = EncoderBench(dut, JOB.config, JOB.replay), np.random.default_rng(JOB.seed)
    sampler = FunctionalSampler(JOB.config)
    await bench.streams.start()
    cocotb.start_soon(sampler.watch_streams(dut))
    bench.streams.stall(JOB.seed)
    messages = [bench.random_message(rng) for _ in range(JOB.frames)]
    resized = [
        replace(each, data=np.resize(each.data, rng.integers(1, 3 * len(each.data))))
        for each in messages
    ]
    for result in await bench.run(messages + resized):
        sampler.sample_framing(result)
    report(functional=sampler.seen)
