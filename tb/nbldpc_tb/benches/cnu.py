"""`cnu` against the model's check node, at every row degree up to its limit."""

from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import FallingEdge, with_timeout

from nbldpc.arrays import Ints
from nbldpc.rules.check_node import forward_backward, truncate
from nbldpc_tb.benches.common import JOB, require
from nbldpc_tb.buses import CycleDriver
from nbldpc_tb.clocking import PERIOD_NS, cycle_now, reset, start_clock
from nbldpc_tb.job import report
from nbldpc_tb.planes import from_planes, to_planes
from nbldpc_tb.scoreboard import first_difference

ARITHMETIC, Q = JOB.config.arithmetic, JOB.config.code.q
WIDTH, FULL_SCALE = ARITHMETIC.message_bits, ARITHMETIC.message_max
DEGREE = JOB.extras["parameters"]["DEGREE"]


def random_row(degree: int, rng: np.random.Generator) -> Ints:
    """Normalised messages: some with many ties, some spread out, some mostly at full scale."""
    messages = rng.integers(rng.choice([3, FULL_SCALE, 4 * FULL_SCALE]), size=(degree, Q))
    return np.asarray(np.minimum(messages - messages.min(axis=1, keepdims=True), FULL_SCALE))


async def start_row(driver: CycleDriver, messages: Ints, late_start: bool) -> None:
    for edge, message in enumerate(messages):
        start = edge == len(messages) - 1 and not late_start
        await driver.send({"write_i": 1, "message_i": to_planes(message, WIDTH), "start_i": start})
    if late_start:
        await driver.send({"start_i": 1})


async def check_row(
    dut: Any, driver: CycleDriver, messages: Ints, late_start: bool
) -> tuple[int, int]:
    """Returns how many replies were compared, and the cycles for which the unit was busy."""
    await start_row(driver, messages, late_start)
    began = cycle_now()
    await with_timeout(FallingEdge(dut.busy_o), 2 * len(messages) * (Q + 8) * PERIOD_NS, "ns")
    cycles = cycle_now() - began
    replies = []
    for _ in messages:
        await driver.send({"read_i": 1})
        await driver.send({})
        replies.append(from_planes(dut.reply_o.value, WIDTH, Q)[0])
    kept = truncate(messages, ARITHMETIC.kept_entries(Q), FULL_SCALE)
    wanted = forward_backward(kept, ARITHMETIC)
    problem = first_difference("reply to edge {}".format, np.array(replies), wanted)
    require(problem, f"row of degree {len(messages)}")
    return len(replies), cycles


async def started(dut: Any) -> CycleDriver:
    driver = CycleDriver(dut, dut.clk_i, ["write_i", "message_i", "start_i", "read_i"])
    start_clock(dut)
    await reset(dut)
    return driver


@cocotb.test()
async def every_degree(dut: Any) -> None:
    driver, rng = await started(dut), np.random.default_rng(JOB.seed)
    degrees = rng.permutation(np.repeat(np.arange(2, DEGREE + 1), JOB.frames)).tolist()
    rows = [
        await check_row(dut, driver, random_row(degree, rng), late_start=rng.random() < 0.5)
        for degree in degrees
    ]
    replies, cycles = zip(*rows, strict=True)
    report(rows_compared=len(rows), largest_degree=max(replies), most_busy_cycles=max(cycles))


@cocotb.test()
async def reset_while_busy(dut: Any) -> None:
    driver, rng = await started(dut), np.random.default_rng([JOB.seed, 1])
    degree = min(DEGREE, 4)
    await start_row(driver, random_row(degree, rng), late_start=False)
    for _ in range(rng.integers(Q + 6)):
        await driver.send({})
    await reset(dut)
    await check_row(dut, driver, random_row(degree, rng), late_start=False)
