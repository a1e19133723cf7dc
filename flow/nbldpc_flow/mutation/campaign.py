"""Chooses faults that compile, and finds the test that catches each."""

import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import compress
from multiprocessing import get_context
from pathlib import Path

from nbldpc_flow.configurations import used_by
from nbldpc_flow.errors import CheckError
from nbldpc_flow.mutation.faults import Fault, drawn_faults
from nbldpc_flow.mutation.suite import RtlTest, elaborated_modules, run_tests
from nbldpc_flow.sim import icarus
from nbldpc_flow.sim.runner import build
from nbldpc_flow.sim.toplevels import COMMON_TOPS, top_target

_WIDTH_WARNING = re.compile(r"warning: Port \d+ .* expects")


@contextmanager
def mutated_copy(root: Path, fault: Fault) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(root, Path(scratch) / "hdl"))
        fault.plant(copy)
        yield copy


def compiling_faults(root: Path, seed: int, count: int, jobs: int) -> list[Fault]:
    """Taken from every file in turn."""
    # A fault counts only if these still elaborate: the compiler's catches are not the tests'.
    configs = [each.config() for each in used_by("mutation")]
    targets = [top_target(config, toplevel) for config in configs for toplevel in COMMON_TOPS]
    contents = [(target, elaborated_modules([build(target, "icarus")])) for target in targets]

    def compiles(fault: Fault) -> bool:
        affected = [target for target, modules in contents if fault.module in modules] or targets
        with mutated_copy(root, fault) as copy:
            sources = tuple(copy / source.relative_to(root) for source in targets[0].sources)
            try:
                builds = (icarus.build(replace(one, sources=sources), copy) for one in affected)
                return not any(_WIDTH_WARNING.search(output) for output in builds)
            except CheckError:
                return False

    queues = [filter(compiles, faults) for faults in drawn_faults(root, seed).values()]
    chosen: list[Fault] = []
    with ThreadPoolExecutor(jobs) as pool:
        while len(chosen) < count:
            turn, queues = queues[: count - len(chosen)], queues[count - len(chosen) :]
            if not turn:
                break
            drawn = list(pool.map(lambda queue: next(queue, None), turn))
            chosen += filter(None, drawn)
            queues += compress(turn, drawn)
    return chosen


def baseline(root: Path) -> list[RtlTest]:
    """The tests, quickest first. They must all pass on the RTL as it is."""
    with get_context("fork").Pool(1) as pool:
        tests, failed = pool.apply(run_tests, (root,))
    if failed:
        raise CheckError(f"{failed} fails without any fault")
    return sorted(tests, key=lambda test: test.seconds)


def catching_test(root: Path, tests: Sequence[RtlTest], fault: Fault) -> tuple[Fault, str | None]:
    nodes = [test.node for test in tests if test.reaches(fault.module)]
    with mutated_copy(root, fault) as copy:
        return fault, run_tests(copy, nodes)[1] if nodes else None


def verdicts(
    root: Path, faults: Sequence[Fault], tests: Sequence[RtlTest], jobs: int
) -> Iterator[tuple[Fault, str | None]]:
    """Each fault with the test that caught it, as they finish."""
    with get_context("fork").Pool(jobs, maxtasksperchild=1) as pool:
        yield from pool.imap_unordered(partial(catching_test, root, tests), faults)
