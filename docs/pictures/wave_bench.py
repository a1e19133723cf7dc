"""Checked runs of `decoder` that record signals at every rising clock edge."""

from functools import reduce
from itertools import cycle
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import ClockCycles, RisingEdge

from nbldpc_tb.benches.common import JOB, started_bench
from nbldpc_tb.frames import Frame
from nbldpc_tb.job import report
from nbldpc_tb.reloader import Reloader

# The frame of docs/primer.md.
LLRS = np.array([8, -2, -8, 3, -5, -4, -1, -8, 7, -7, -4, 7, -1, 1, 3, -2, 0, -3]).reshape(9, 2)


def record(dut: Any) -> list[dict[str, int | None]]:
    """A list that grows by a sample a cycle. None is a value with unknown bits."""
    samples: list[dict[str, int | None]] = []
    signals = {path: reduce(getattr, path.split("."), dut) for path in JOB.extras["signals"]}

    async def sample() -> None:
        while True:
            await RisingEdge(dut.clk_i)
            values = {path.split(".")[-1]: signal.value for path, signal in signals.items()}
            samples.append(
                {name: int(each) if each.is_resolvable else None for name, each in values.items()}
            )

    cocotb.start_soon(sample())
    return samples


@cocotb.test()
async def one_frame(dut: Any) -> None:
    bench = await started_bench(dut)
    bench.streams.vary_side_bands = False
    for side in (bench.streams.source, bench.streams.sink):
        side.set_pause_generator(cycle([False] * 6 + [True]))
    samples = record(dut)
    await ClockCycles(dut.clk_i, 2)
    await bench.run([Frame(LLRS, id=7)])
    await ClockCycles(dut.clk_i, 4)
    report(samples=samples)


@cocotb.test()
async def reload_behind_a_frame(dut: Any) -> None:
    bench = await started_bench(dut)
    reloader, other = Reloader(dut), JOB.config.reloaded(JOB.config.room.codes[0])
    samples = record(dut)
    frame = Frame(LLRS)
    bench.send(frame)
    loading = cocotb.start_soon(reloader.load(other))
    await bench.receive(frame)
    bench.use(other)
    await bench.run([Frame(np.full((other.code.n, 2), 5))])
    await loading
    report(samples=samples)
