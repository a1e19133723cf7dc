"""Encodes a user's messages. `extras` holds them; the report, the words and their flags."""

from typing import Any

import cocotb

from nbldpc_tb.benches.common import JOB
from nbldpc_tb.benches.encoder import started_encoder
from nbldpc_tb.job import report, report_progress


@cocotb.test()
async def encode(dut: Any) -> None:
    bench, messages = await started_encoder(dut), JOB.extras["messages"]
    for message in messages:
        bench.send(message)
    results: list[list[object]] = []
    for message in messages:
        report_progress("messages encoded", len(results), len(messages))
        result = await bench.receive(message)
        assert (result.id, result.framing_error) == (message.id, False)
        results.append([result.symbols.tolist(), result.valid])
    report(results=results)
