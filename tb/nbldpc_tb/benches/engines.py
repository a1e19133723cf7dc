"""A `decoder` with two engines, of which one is held up by a slow frame."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import cocotb
import numpy as np

from nbldpc_tb.benches.common import JOB, started_bench
from nbldpc_tb.frames import noisy_frame
from nbldpc_tb.job import report


@cocotb.test()
async def quick_frames_overtake(dut: Any) -> None:
    """Those that the other engine has finished by then follow the slow frame without a pause."""
    bench, rng = await started_bench(dut), np.random.default_rng(JOB.seed)
    slow = noisy_frame(JOB.config, rng, iterations=8, early_stop=False)
    results = await bench.run([slow, *(replace(slow, iterations=1, id=n) for n in range(6))])
    gaps = [later.finished - earlier.finished for earlier, later in pairwise(results)]
    at_once = [gap < 2 * JOB.config.code.n for gap in gaps]
    report(overtaken_by=at_once.index(False))
