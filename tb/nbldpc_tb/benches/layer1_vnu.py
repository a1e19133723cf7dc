"""`layer1_vnu`: what it stores, what it passes on, and what it decides."""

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

Q, M = JOB.config.code.q, JOB.config.code.field.m
P, LANES = JOB.config.arithmetic.posterior_bits, Q - 1
_INPUTS = [
    *("read_i", "read_address_i", "updated_i", "update_i", "moving_i", "moved_i", "loading_i"),
    *("channel_i", "write_i", "write_address_i", "track_i", "first_entry_i", "symbol_i"),
]


class VnuBench:
    """Arrays are (lanes, q): a message for each node."""

    def __init__(self, dut: Any) -> None:
        self.dut = dut
        self.driver = CycleDriver(dut, dut.clk_i, _INPUTS)
        self.rng = np.random.default_rng(JOB.seed)
        self.symbols = self.rng.permuted(np.tile(np.arange(Q), (LANES, 1)), axis=1)
        start_clock(dut)

    def random(self) -> Ints:
        """Each lane is full of ties, or spread out, or at the two extremes, or all full scale."""
        spread, full_scale = self.rng.integers(1 << P, size=(LANES, Q)), (1 << P) - 1
        kinds = [spread % 3, spread, spread % 2 * full_scale, spread | full_scale]
        return np.choose(self.rng.integers(4, size=(LANES, 1)), kinds)

    async def sweep(self, early: dict[str, int], late: dict[str, int]) -> dict[str, Ints]:
        """A pass in random order, with these strobes at stages 1 and 2. Gives every data port."""
        ports = {name: self.random() for name in ("update_i", "moved_i", "channel_i")}
        leaving, posteriors = np.full((2, LANES, Q), -1)
        order = self.rng.permutation(Q).tolist()
        for read, taken, kept in zip(
            [*order, -1, -1], [-1, *order, -1], [-1, -1, *order], strict=True
        ):
            inputs = {"read_i": 1, "read_address_i": read} if read >= 0 else {}
            if taken >= 0:
                inputs |= early | {name: to_planes(ports[name][:, taken], P) for name in ports}
            if kept >= 0:
                inputs |= late | {"write_address_i": kept, "first_entry_i": kept == order[0]}
                inputs["symbol_i"] = to_planes(self.symbols[:, kept], M)
            await self.driver.send(inputs)
            if taken >= 0:
                leaving[:, taken] = from_planes(self.dut.leaving_o.value, P, LANES)[0]
            if kept >= 0:
                posteriors[:, kept] = from_planes(self.dut.posterior_o.value, P, LANES)[0]
        await self.driver.send({})
        return ports | {"leaving_o": leaving, "posterior_o": posteriors}


def compare(what: str, found: Ints, wanted: Ints) -> int:
    """Returns how many nodes were compared."""
    require(first_difference("node {}".format, found, wanted), what)
    return len(found)


@cocotb.test()
async def layer_updates(dut: Any) -> None:
    bench, compared = VnuBench(dut), 0
    stored = (await bench.sweep({"loading_i": 1}, {"write_i": 1}))["channel_i"]
    for _ in range(JOB.frames):
        for updated in (0, 1):
            compare("stored posterior", (await bench.sweep({}, {}))["posterior_o"], stored)
            ports = await bench.sweep({"moving_i": 1, "updated_i": updated}, {"write_i": 1})
            leaving = ports["update_i"] if updated else stored
            compare("posterior into the local network", ports["leaving_o"], leaving)
            stored = ports["moved_i"]
            compared += compare("posterior for the next layer", ports["posterior_o"], stored)
    report(updates_compared=compared)


@cocotb.test()
async def decisions_break_ties_by_symbol(dut: Any) -> None:
    bench = VnuBench(dut)
    for _ in range(JOB.frames):
        costs = (await bench.sweep({"loading_i": 1}, {"track_i": 1}))["channel_i"]
        await bench.sweep({"loading_i": 1}, {})  # which must leave the decisions alone
        by_symbol = np.take_along_axis(costs, bench.symbols.argsort(axis=1), axis=1)
        decisions = from_planes(dut.decision_o.value, M, LANES)
        compare("hard decision", decisions.T, by_symbol.argmin(axis=1, keepdims=True))
