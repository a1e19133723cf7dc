"""`layer1_cnu` against the model's check node, at every row degree up to its limit."""

from dataclasses import dataclass
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import FallingEdge, RisingEdge, with_timeout

from nbldpc.arrays import Ints
from nbldpc.cores.design import pack
from nbldpc.rules.check_node import forward_backward, truncate
from nbldpc_tb.benches.common import JOB, require
from nbldpc_tb.buses import CycleDriver
from nbldpc_tb.clocking import PERIOD_NS, cycle_now, reset, start_clock
from nbldpc_tb.job import report
from nbldpc_tb.planes import from_planes, to_planes
from nbldpc_tb.scoreboard import first_difference

ARITHMETIC, Q = JOB.config.arithmetic, JOB.config.code.q
W, P, LANES = ARITHMETIC.message_bits, ARITHMETIC.posterior_bits, Q - 1
DEGREE = JOB.extras["parameters"]["DEGREE"]


@dataclass(frozen=True)
class Layer:
    sums: Ints  # (ports, rows, q), with noise on the ports that have no edge
    ports: Ints  # those that have one

    @classmethod
    def random(cls, degree: int, rng: np.random.Generator) -> "Layer":
        """Some rows have many ties, some are spread out, and some are mostly beyond full scale."""
        spreads = rng.choice([3, ARITHMETIC.message_max, 2 << P], size=(LANES, 1))
        bias = rng.integers((2 << P) - spreads + 1, size=(DEGREE, LANES, 1))
        # The steps that a layer takes depend on its last port.
        choice = rng.integers(degree, DEGREE, endpoint=True)
        ports = np.sort(rng.choice(choice, degree, replace=False))
        return cls(bias + rng.integers(spreads, size=(DEGREE, LANES, Q)), ports)

    def inputs(self, entry: int, last: bool) -> dict[str, int]:
        active = pack(np.isin(np.arange(DEGREE), self.ports), 1).value
        sums = to_planes(self.sums[..., entry], P + 1)
        return {"write_i": 1, "entry_i": entry, "last_i": last, "active_i": active, "sums_i": sums}

    def check(self, extrinsics: Ints, replies: Ints) -> int:
        """Returns how many of a row's replies were compared."""
        sums = self.sums[self.ports]
        normalised = np.minimum(sums - sums.min(axis=-1, keepdims=True), ARITHMETIC.posterior_max)
        messages = np.minimum(normalised, ARITHMETIC.message_max).swapaxes(0, 1)
        kept = truncate(messages, ARITHMETIC.kept_entries(Q), ARITHMETIC.message_max)
        for what, found, wanted in (
            ("normalised message", extrinsics, normalised),
            ("reply", replies, forward_backward(kept, ARITHMETIC).swapaxes(0, 1)),
        ):
            problem = first_difference(
                lambda index: f"port {self.ports[index // LANES]}, row {index % LANES}",
                found[self.ports].reshape(-1, Q),
                wanted.reshape(-1, Q),
            )
            require(problem, f"{what} in a layer of degree {len(self.ports)}")
        return len(replies[self.ports])


async def send(driver: CycleDriver, layer: Layer) -> None:
    for entry in range(Q):
        await driver.send(layer.inputs(entry, entry == Q - 1))


async def answer(
    dut: Any, driver: CycleDriver, layer: Layer, following: Layer | None
) -> tuple[int, int]:
    """Checks the answer, and sends `following` behind it.

    Returns how many of a row's replies were compared, and the cycles until the answer began.
    """
    began = cycle_now()
    await with_timeout(RisingEdge(dut.valid_o), (2 * DEGREE + 4) * (Q + 2) * PERIOD_NS, "ns")
    cycles = cycle_now() - began
    extrinsics, replies = np.full((2, DEGREE, LANES, Q), -1)
    behind: dict[str, int] = {}
    for count in range(Q):
        await driver.send(behind)
        entry, last = int(dut.entry_o.value), count == Q - 1
        assert (dut.valid_o.value, dut.last_o.value) == (1, last), "an answer has q entries"
        extrinsics[..., entry] = from_planes(dut.extrinsics_o.value, P, LANES)
        replies[..., entry] = from_planes(dut.replies_o.value, W, LANES)
        behind = following.inputs(entry, last) if following else {}
    await driver.send(behind)
    assert dut.valid_o.value == 0, "an answer has q entries"
    return layer.check(extrinsics, replies), cycles


async def started(dut: Any) -> CycleDriver:
    driver = CycleDriver(dut, dut.clk_i, ["write_i", "entry_i", "last_i", "active_i", "sums_i"])
    start_clock(dut)
    await reset(dut)
    return driver


@cocotb.test()
async def every_degree(dut: Any) -> None:
    """Most layers arrive during the answer to the one before, as in the decoder."""
    driver, rng = await started(dut), np.random.default_rng(JOB.seed)
    degrees = rng.permutation(np.repeat(np.arange(2, DEGREE + 1), JOB.frames)).tolist()
    layers = [Layer.random(degree, rng) for degree in degrees]
    rows = []
    sent = None
    for layer, following in zip(layers, [*layers[1:], None], strict=True):
        if sent is None:
            await send(driver, layer)
        sent = following if rng.random() < 0.7 else None
        rows.append(await answer(dut, driver, layer, sent))
    replies, cycles = zip(*rows, strict=True)
    report(rows_compared=len(rows), largest_degree=max(replies), most_busy_cycles=max(cycles))


@cocotb.test()
async def reset_while_busy(dut: Any) -> None:
    driver, rng = await started(dut), np.random.default_rng([JOB.seed, 1])
    await send(driver, Layer.random(DEGREE, rng))
    for _ in range(rng.integers(3 * Q)):
        await driver.send({})
    await reset(dut)
    await FallingEdge(dut.clk_i)
    layer = Layer.random(DEGREE, rng)
    await send(driver, layer)
    await answer(dut, driver, layer, None)
