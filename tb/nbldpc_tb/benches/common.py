"""The job of the running simulation, and the set-up that the benches share."""

from collections.abc import Sequence
from typing import Any

from nbldpc_tb.decoder_bench import DecoderBench
from nbldpc_tb.frames import Frame, Result
from nbldpc_tb.job import current_job, report_progress
from nbldpc_tb.monitors import PortMonitors

JOB = current_job()


async def started_bench(dut: Any) -> DecoderBench:
    bench = DecoderBench(
        dut, JOB.config, JOB.replay, layers=JOB.extras.get("layers", True), vary_side_bands=True
    )
    await bench.start()
    PortMonitors(dut)
    return bench


async def run_with_progress(
    bench: DecoderBench, frames: Sequence[Frame], what: str
) -> list[Result]:
    """As `DecoderBench.run`."""
    for frame in frames:
        bench.send(frame)
    results: list[Result] = []
    for frame in frames:
        report_progress(what, len(results), len(frames))
        results.append(await bench.receive(frame))
    report_progress("simulating")
    return results


def require(problem: str | None, place: str) -> None:
    """Fail with the place and the replay command if there is a problem."""
    assert problem is None, f"{place}, {problem}\nreplay: {JOB.replay}"
