"""Builds a target once, runs a bench on it, and reads the verdict from the results file."""

import logging
import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from cocotb_tools.runner import get_runner
from find_libpython import find_libpython

from nbldpc.errors import InputError
from nbldpc_flow.errors import CheckError, MissingToolError
from nbldpc_flow.paths import build_root
from nbldpc_flow.progress import Step, showing_progress
from nbldpc_flow.sim import icarus, verilator
from nbldpc_flow.sim.environment import cocotb_environment
from nbldpc_flow.sim.target import SIMULATORS, Target
from nbldpc_flow.tools import tail
from nbldpc_tb.job import Job, read_census, read_progress, read_report, request_stop


@dataclass(frozen=True)
class Outcome:
    tests: list[str]  # all of them passed
    report: dict[str, Any]
    folder: Path | None  # kept only if it holds waves or coverage


def build(target: Target, simulator: str) -> Path:
    """The folder of a finished build of exactly this target."""
    if simulator not in SIMULATORS:
        raise InputError(f"the simulator must be one of {', '.join(SIMULATORS)}, not {simulator!r}")
    tool = verilator if simulator == "verilator" else icarus
    folder = (
        build_root() / "sim" / f"{target.toplevel}-{simulator}-{target.build_key(tool.identity())}"
    )
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        # Built aside and then renamed, so that no run sees half a build.
        with tempfile.TemporaryDirectory(dir=folder.parent, prefix="building-") as scratch:
            fresh = Path(scratch) / "build"
            fresh.mkdir()
            with showing_progress(lambda: tool.progress(fresh)):
                tool.build(target, fresh)
            with suppress(OSError):  # another run got there first
                fresh.rename(folder)
    return folder


class Run(NamedTuple):
    """One start of the simulator."""

    bench: str  # cocotb modules, with commas between them
    tests: str | None = None  # a regular expression; None for all
    plusargs: Sequence[str] = ()


def simulate(
    target: Target,
    bench: str,
    job: Job,
    simulator: str = "verilator",
    tests: str | None = None,
    plusargs: Sequence[str] = (),
) -> Outcome:
    """Run the cocotb module `bench`, or those of its tests that match the regex `tests`.

    Raises CheckError if a test fails or is left out, or if none runs;
    the run's folder is then kept.
    """
    return simulate_side_by_side(target, [Run(bench, tests, plusargs)], job, simulator)[0]


def simulate_side_by_side(
    target: Target, runs: Sequence[Run], job: Job, simulator: str
) -> list[Outcome]:
    """As `simulate`. The error is that of the first run, in their order, that fails."""
    built = build(target, simulator)
    if not (os.environ.get("LIBPYTHON_LOC") or find_libpython()):
        raise MissingToolError("cocotb needs libpython: on Debian, apt install python3-dev")
    folders = [_run_folder(target, job, simulator) for _ in runs]
    keep = target.waves or target.coverage

    def outcome(index: int) -> Outcome:
        run, folder = runs[index], folders[index]
        _start(target, run, job, simulator, built, folder)
        try:
            tests = _passed_tests(folder, run.tests, job.replay)
        except CheckError:
            for later in folders[index + 1 :]:
                request_stop(later)
            raise
        return Outcome(tests, read_report(folder), folder if keep else None)

    def progress() -> Step:
        unfinished = (folder for folder in folders if not (folder / "results.xml").exists())
        return Step(*read_progress(next(unfinished, folders[-1])))

    with (
        cocotb_environment(",".join(run.bench for run in runs)),
        showing_progress(progress),
        ThreadPoolExecutor(len(runs)) as pool,
    ):
        results = [pool.submit(outcome, index) for index in range(len(runs))]
        wait(results)
    failed = next((index for index, result in enumerate(results) if result.exception()), None)
    for index, folder in enumerate(folders):
        if index != failed and not (keep and failed is None):
            shutil.rmtree(folder)
    return [result.result() for result in results]


def _run_folder(target: Target, job: Job, simulator: str) -> Path:
    runs = build_root() / "run"
    runs.mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=runs, prefix=f"{target.toplevel}-{simulator}-"))
    job.save(folder)
    for name, text in target.files.items():
        (folder / name).write_text(text)
    return folder


def _start(target: Target, run: Run, job: Job, simulator: str, built: Path, folder: Path) -> None:
    plusargs = list(run.plusargs)
    if simulator == "verilator":
        # Registers power up at random, so nothing can come to rely on zeros.
        # A later argument overrides an earlier one.
        plusargs[:0] = ["+verilator+rand+reset+2", f"+verilator+seed+{job.seed % 2**30 + 1}"]
    runner = get_runner(simulator)
    runner.log.setLevel(logging.CRITICAL)
    # A crash leaves no verdict in the results file, and is reported from there.
    with suppress(RuntimeError, SystemExit):
        runner.test(
            f"{run.bench},nbldpc_tb.census",
            target.toplevel,
            hdl_toplevel_lang="verilog",
            seed=job.seed,
            plusargs=plusargs,
            waves=target.waves,
            build_dir=built,
            test_dir=folder,
            results_xml=str(folder / "results.xml"),
            log_file=folder / "sim.log",
            test_filter=run.tests,
        )


def _passed_tests(folder: Path, wanted: str | None, replay: str) -> list[str]:
    results, log = folder / "results.xml", folder / "sim.log"
    cases = list(ElementTree.parse(results).iter("testcase")) if results.exists() else []
    ran = [case for case in cases if case.find("skipped") is None]
    problems = [
        f"{case.get('name')} failed: {failure.get('message')}"
        for case in ran
        for failure in (*case.iter("failure"), *case.iter("error"))
    ][:1]  # cocotb stops there, and fails the rest for that reason alone
    output = log.read_text(errors="replace") if log.exists() else ""
    if fatal := re.search(r"(?:FATAL: \S+|%Fatal: .*?Assertion failed in \S+) (.*)", output):
        problems = [f"the RTL stopped the simulation: {fatal[1]}"]
    elif not ran:
        problems.append(f"no test ran\n{tail(output)}")
    elif not problems:
        names = {f"{case.get('classname')}.{case.get('name')}" for case in ran}
        problems += [
            f"{name} did not run"
            for name in read_census(folder)
            if name not in names and re.search(wanted or "", name)
        ]
    if problems:
        if replay and replay not in problems[0]:
            problems.append(f"replay: {replay}")
        raise CheckError("\n".join([*problems, f"log: {log}"]))
    return [case.get("name", "") for case in ran]
