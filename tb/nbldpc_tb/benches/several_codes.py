"""`decoder` with several codes, of which each frame names its own."""

from dataclasses import replace
from typing import Any

import cocotb
import numpy as np

from nbldpc_tb.benches.common import JOB, run_with_progress, started_bench
from nbldpc_tb.frames import CODE_NUMBERS, noisy_frame
from nbldpc_tb.job import report


@cocotb.test()
async def several_codes(dut: Any) -> None:
    """Every code back to back, and between them wrong lengths and unknown code numbers."""
    bench, rng = await started_bench(dut), np.random.default_rng([JOB.seed, 2])
    count = len(JOB.config.codes)
    configs = [JOB.config.selected(number) for number in range(count)]
    frames = [noisy_frame(config, rng, iterations=2) for config in configs]
    clean = [noisy_frame(config, rng, ebn0=20.0) for config in reversed(configs)]
    for frame in clean:
        frames += [replace(frame, data=frame.data[:1], iterations=0), frame]
    # A codeword of code 0 would be valid, if the number did not count.
    numbers = [count, CODE_NUMBERS - 1] if count < CODE_NUMBERS else []
    unknown = [replace(clean[-1], code=number) for number in numbers]
    for stranger in (*unknown, *(replace(frame, data=clean[0].data) for frame in unknown)):
        frames += [stranger, clean[0]]
    results = await run_with_progress(bench, frames, "frames of several codes checked")

    for frame, result in zip(frames, results, strict=True):
        if frame.code >= count:
            assert result.framing_error and not result.valid
        elif frame in clean:
            sent = np.asarray(frame.codeword)[configs[frame.code].output_columns]
            assert result.valid and np.array_equal(result.symbols, sent)
    report(codes=count, frames_of_several_codes=len(frames))
