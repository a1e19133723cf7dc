"""`trellis_cnu` against the model's rule, with a new row every cycle."""

from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import FallingEdge

from nbldpc.arrays import Ints
from nbldpc.rules.check_node import check_node
from nbldpc_tb.clocking import start_clock
from nbldpc_tb.job import current_job, report
from nbldpc_tb.planes import from_planes, to_planes
from nbldpc_tb.scoreboard import first_difference

JOB = current_job()
LATENCY = 5
ROWS = 50 * JOB.frames  # a few rows may all have replies of zero


def random_row(rng: np.random.Generator, blocks: int, q: int, full_scale: int) -> tuple[Ints, Ints]:
    """Some of the blocks, and a message for each. Narrow ranges of cost make for many ties."""
    present = np.sort(rng.permutation(blocks)[: rng.integers(2, blocks + 1)])
    spread = rng.choice([2, 4, full_scale + 1, blocks * full_scale])
    messages = np.minimum(rng.integers(spread, size=(len(present), q)), full_scale)
    messages[np.arange(len(present)), rng.integers(q, size=len(present))] = 0
    return present, messages


def expand(record: str, blocks: int, m: int) -> Ints:
    """The (blocks, q) replies that a record stands for."""
    symbols, lanes, edge_bits = np.arange(1 << m), (1 << m) - 1, (blocks - 1).bit_length()
    edges_from, costs_from = blocks * m, blocks * m + 2 * edge_bits * lanes
    shifts = from_planes(record[:edges_from], m, 1)
    path_edges = from_planes(record[edges_from:costs_from], edge_bits, lanes)
    best, fallback = from_planes(
        record[costs_from:], (len(record) - costs_from) // 2 // lanes, lanes
    )
    on_path = (path_edges == np.arange(blocks)[:, None, None]).any(axis=1)
    deltas = np.pad(np.where(on_path, fallback, best), ((0, 0), (1, 0)))
    return np.take_along_axis(deltas, shifts ^ symbols, -1)


@cocotb.test()
async def random_rows(dut: Any) -> None:
    code, arithmetic, rng = JOB.config.code, JOB.config.arithmetic, np.random.default_rng(JOB.seed)
    q, m, blocks = code.q, code.field.m, code.n // (code.q - 1)
    rows = [random_row(rng, blocks, q, arithmetic.message_max) for _ in range(ROWS + LATENCY)]
    largest = arithmetic.message_max * arithmetic.scale // 16 - arithmetic.offset
    entry_bits = max(2, max(largest, 0).bit_length()) + (blocks - 1).bit_length()
    assert len(dut.record_o) == 2 * (q - 1) * entry_bits + blocks * m, "the record has spare bits"
    start_clock(dut)
    deltas = np.zeros((blocks, q), dtype=np.int64)
    compared: list[Ints] = []
    for cycle, (present, messages) in enumerate(rows):
        await FallingEdge(dut.clk_i)
        dut.deltas_i.value = to_planes(deltas[:, 1:], arithmetic.message_bits)
        likeliest = np.zeros((blocks, 1), dtype=np.int64)
        likeliest[present, 0] = messages.argmin(axis=-1)
        dut.likeliest_i.value = to_planes(likeliest, m)
        deltas = np.full((blocks, q), arithmetic.message_max)
        deltas[present] = np.take_along_axis(messages, likeliest[present] ^ np.arange(q), -1)

        if cycle >= LATENCY:
            edges, sent = rows[cycle - LATENCY]
            found = expand(str(dut.record_o.value), blocks, m)[edges]
            problem = first_difference("edge {}".format, found, check_node(sent, arithmetic))
            assert not problem, f"row {cycle - LATENCY}, {problem}"
            compared.append(found)
    report(
        rows=len(compared),
        degrees_compared=sorted({len(replies) for replies in compared}),
        costs_seen=np.unique(np.vstack(compared)).tolist(),
    )
