"""Decodes frames in a simulator."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nbldpc.config import DecoderConfig
from nbldpc.rules.layered import Decoded
from nbldpc_flow.sim.runner import simulate
from nbldpc_flow.sim.target import decoder_target
from nbldpc_tb.frames import Frame
from nbldpc_tb.job import Job


def decode_in_rtl(
    config: DecoderConfig, frames: Sequence[Frame], simulator: str
) -> list[tuple[Decoded, int]]:
    """Each frame's result, and the cycles from its first beat in to its last beat out."""
    job = Job(config, extras={"frames": list(frames)})
    target = replace(
        decoder_target(config), long_run=config.definition.long_run(config, len(frames))
    )
    outcome = simulate(target, "nbldpc_tb.benches.batch", job, simulator)
    return [
        (Decoded(np.array(symbols), valid, iterations), cycles)
        for symbols, valid, iterations, cycles in outcome.report["results"]
    ]
