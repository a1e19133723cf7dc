"""Turns scenarios into cocotb tests, as far as the job's effort goes, and reports what they did."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import SimTimeoutError, with_timeout

from nbldpc_tb.clocking import PERIOD_NS
from nbldpc_tb.job import read_report, report, report_progress, stop_requested
from nbldpc_tb.strict.plan import Scenario, allot
from nbldpc_tb.strict.rigs import Rig

_SILENCE = 500  # cycles after a scenario; a repeated frame would follow its twin at once


def planned_tests(
    rig: Rig[Any], scenarios: Sequence[Scenario], events: Mapping[str, bool] | None = None
) -> dict[str, Any]:
    """For a bench's globals.

    `events` are what the scenarios count in `rig.seen`, each with whether it can happen at all.
    """
    events = events or {}
    cases = [scenario.cases(rig) for scenario in scenarios]
    costs = [
        [rig.seconds(scenario.work(rig, case)) for case in own]
        for scenario, own in zip(scenarios, cases, strict=True)
    ]
    counts = allot(costs, rig.job.effort)
    planned = [each for each in zip(scenarios, cases, counts, strict=True) if each[1]]
    report(
        scenarios={
            scenario.name: {"what": scenario.what, "played": 0, "cases": len(own)}
            for scenario, own, _ in planned
        },
        events=dict.fromkeys(events, 0),
        impossible=[event for event, possible in events.items() if not possible],
    )
    return {
        scenario.name: _test(rig, scenario, own[:count], number)
        for number, (scenario, own, count) in enumerate(planned)
        if count
    }


def _test(rig: Rig[Any], scenario: Scenario, cases: Sequence[Any], number: int) -> Any:
    async def play(dut: Any) -> None:
        await rig.start(dut, np.random.default_rng([rig.job.seed, 3, number]))
        played = 0
        for case in cases:
            assert not stop_requested(), "another run has failed"
            report_progress(scenario.what, played, len(cases))
            await _play_in_time(rig, scenario, case)
            played += 1
            rig.streams.flow()
        beats = rig.ports.output.beats
        await rig.wait(min(rig.life(0), _SILENCE))
        assert rig.streams.sink.empty() and rig.ports.output.beats == beats, (
            "a frame came out that was never sent"
        )
        so_far = read_report(Path())
        so_far["scenarios"][scenario.name]["played"] = played
        events = {event: rig.seen[event] for event in so_far["events"]}
        report(scenarios=so_far["scenarios"], events=events)

    play.__module__ = "nbldpc_tb.strict"
    return cocotb.test(name=scenario.name)(play)


async def _play_in_time(rig: Rig[Any], scenario: Scenario, case: Any) -> None:
    limit = 5000 + 20 * round(rig.cycles(scenario.work(rig, case)))
    try:
        await with_timeout(scenario.play(rig, case), limit * PERIOD_NS, "ns")
    except SimTimeoutError:
        raise AssertionError(f"the design hangs in case {case}, after {limit} cycles") from None
