"""`vnu` against steps 1 and 3 of the layered algorithm, in plain integers."""

from typing import Any

import cocotb
import numpy as np

from nbldpc.arrays import Ints
from nbldpc_tb.benches.common import JOB, require
from nbldpc_tb.buses import CycleDriver
from nbldpc_tb.clocking import start_clock
from nbldpc_tb.job import report
from nbldpc_tb.planes import from_planes, to_planes
from nbldpc_tb.scoreboard import first_difference

ARITHMETIC, Q, M = JOB.config.arithmetic, JOB.config.code.q, JOB.config.code.field.m
W, P, LANES = ARITHMETIC.message_bits, ARITHMETIC.posterior_bits, Q - 1
_INPUTS = [
    *("write_i", "write_address_i", "posterior_i", "read_i", "read_address_i", "addend_i"),
    *("track_i", "first_entry_i", "symbol_i", "emit_i", "normalise_i"),
]


class VnuBench:
    """Arrays are (lanes, q): a message for each node."""

    def __init__(self, dut: Any) -> None:
        self.dut = dut
        self.driver = CycleDriver(dut, dut.clk_i, _INPUTS)
        self.rng = np.random.default_rng(JOB.seed)
        start_clock(dut)

    def random(self, full_scale: int) -> Ints:
        """Each lane is full of ties, or spread out, or at the two extremes."""
        spread = self.rng.integers(full_scale + 1, size=(LANES, Q))
        kinds = [spread % 3, spread, spread % 2 * full_scale]
        return np.choose(self.rng.integers(3, size=(LANES, 1)), kinds)

    async def load(self, posteriors: Ints) -> None:
        for entry in range(Q):
            planes = to_planes(posteriors[:, entry], P)
            await self.driver.send({"write_i": 1, "write_address_i": entry, "posterior_i": planes})

    async def sweep(self, addends: Ints, symbols: Ints, **strobes: int) -> tuple[Ints, Ints]:
        """One pass at full rate; returns the posteriors and messages that came out."""
        outputs = []
        for cycle in range(Q + 2):
            inputs = {"read_i": int(cycle < Q), "read_address_i": cycle % Q}
            if 1 <= cycle <= Q:
                inputs |= strobes | {
                    "addend_i": to_planes(addends[:, cycle - 1], W + 1),
                    "symbol_i": to_planes(symbols[:, cycle - 1], M),
                    "first_entry_i": cycle == 1,
                }
            await self.driver.send(inputs)
            ports = ((self.dut.posterior_o, P), (self.dut.message_o, W))
            outputs.append([from_planes(port.value, width, LANES)[0] for port, width in ports])
        posteriors, messages = np.transpose(outputs[2:], (1, 2, 0))
        return posteriors, messages


def compare(what: str, found: Ints, wanted: Ints) -> int:
    """Returns how many nodes were compared."""
    require(first_difference("node {}".format, found, wanted), what)
    return len(found)


@cocotb.test()
async def layer_updates(dut: Any) -> None:
    bench, full_scale = VnuBench(dut), ARITHMETIC.message_max
    zeros, compared = np.zeros((LANES, Q), dtype=np.int64), 0
    for _ in range(JOB.frames):
        posteriors = bench.random(ARITHMETIC.posterior_max)
        old, new = bench.random(full_scale), bench.random(full_scale)
        extrinsic = posteriors - old - (posteriors - old).min(axis=1, keepdims=True)
        await bench.load(posteriors)

        held = str(dut.posterior_o.value)
        await bench.sweep(full_scale - old, zeros, track_i=1)
        assert str(dut.posterior_o.value) == held, "the output moved without emit_i"
        _, messages = await bench.sweep(full_scale - old, zeros, emit_i=1, normalise_i=1)
        compare("message to the check", messages, np.minimum(extrinsic, full_scale))
        updated, _ = await bench.sweep(full_scale - old + new, zeros, emit_i=1, normalise_i=1)
        wanted = np.minimum(extrinsic + new, ARITHMETIC.posterior_max)
        compared += compare("new posterior", updated, wanted)
        passed, _ = await bench.sweep(zeros, zeros, emit_i=1)
        compare("posterior without an edge", passed, posteriors)
    report(updates_compared=compared)


@cocotb.test()
async def decisions_break_ties_by_symbol(dut: Any) -> None:
    bench = VnuBench(dut)
    for _ in range(JOB.frames):
        costs = bench.random(ARITHMETIC.posterior_max)
        symbols = bench.rng.permuted(np.tile(np.arange(Q), (LANES, 1)), axis=1)
        await bench.load(np.take_along_axis(costs, symbols, axis=1))
        await bench.sweep(np.zeros_like(costs), symbols, track_i=1)
        decisions = from_planes(dut.decision_o.value, M, LANES)
        compare("hard decision", decisions.T, costs.argmin(axis=1, keepdims=True))
