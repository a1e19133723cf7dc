"""`decoder` between slow streams, which cost it no cycles if its frames overlap."""

from itertools import cycle
from typing import Any

import cocotb
import numpy as np

from nbldpc_tb.benches.common import JOB, started_bench
from nbldpc_tb.frames import noisy_frame
from nbldpc_tb.job import report


@cocotb.test()
async def slow_streams(dut: Any) -> None:
    """Reports the cycles from frame to frame, at full rate and with a beat every fifth cycle."""
    bench, rng = await started_bench(dut), np.random.default_rng(JOB.seed)
    frames = [noisy_frame(JOB.config, rng, 0.0, 1, early_stop=False)] * 3
    periods = []
    for pauses in (0, 4):
        for side in (bench.streams.source, bench.streams.sink):
            side.set_pause_generator(cycle([True] * pauses + [False]))
        results = await bench.run(frames)
        periods.append(results[2].finished - results[1].finished)
    report(fast_period=periods[0], slow_period=periods[1])
