"""Plant single faults in the RTL and run the tests on each: `make mutate`."""

import argparse
import json
import os
import sys
import tomllib
from collections import Counter
from collections.abc import Container
from dataclasses import asdict, fields
from itertools import chain
from pathlib import Path

from nbldpc.errors import require_range
from nbldpc_flow.cli import exit_status
from nbldpc_flow.errors import CheckError
from nbldpc_flow.mutation.campaign import baseline, compiling_faults, verdicts
from nbldpc_flow.mutation.faults import Fault
from nbldpc_flow.output import note
from nbldpc_flow.paths import build_root, design_sources, hdl_root

EQUIVALENTS = Path("tests/rtl/equivalent_mutants.toml")
REQUIRED_SHARE = 0.95
RESULTS_FORMAT = 1


def mutate(arguments: argparse.Namespace) -> None:
    require_range("count", arguments.count, 1, 100_000)
    require_range("jobs", arguments.jobs, 1, 1024)
    root, reasons = hdl_root(), tomllib.loads(EQUIVALENTS.read_text())
    note("drawing faults that compile")
    faults = compiling_faults(root, arguments.seed, arguments.count, arguments.jobs)
    files = {path.relative_to(root).as_posix() for path in design_sources()}
    files = {file for file in files if not file.endswith("_assertion.sv")}
    if len(faults) >= len(files) and (spared := files - {fault.file for fault in faults}):
        raise CheckError(f"no fault that compiles was found in {', '.join(sorted(spared))}")
    faults = [fault for fault in faults if arguments.only in fault.name]
    if not faults:
        raise CheckError(f"no drawn fault has {arguments.only!r} in its name")
    note("running the tests without a fault")
    tests = baseline(root)

    results = build_root() / "mutation.jsonl"
    results.parent.mkdir(parents=True, exist_ok=True)
    earlier = _settled(results, reasons) if arguments.resume else {}
    kept = [(fault, earlier[fault]) for fault in faults if fault in earlier]
    fresh = verdicts(root, [f for f in faults if f not in earlier], tests, arguments.jobs)
    survivors = []
    with results.open("w") as log:
        for done, (fault, test) in enumerate(chain(kept, fresh), 1):
            record = {"format": RESULTS_FORMAT, **asdict(fault), "caught_by": test}
            print(json.dumps(record), file=log, flush=True)
            note(f"{done}/{len(faults)} {'caught  ' if test else 'SURVIVED'} {fault.name}")
            survivors += [] if test else [fault]

    caught = len(faults) - len(survivors)
    kinds = ", ".join(f"{n} {kind}" for kind, n in Counter(f.kind for f in faults).most_common())
    print(f"{len(faults)} faults in {len({fault.file for fault in faults})} files: {kinds}")
    print(f"{caught} caught ({caught / len(faults):.1%}); details in {results}")
    for fault in survivors:
        print(f"survived: {fault.name}\n  {reasons.get(fault.name, 'NO REASON GIVEN')}")
    if any(fault.name not in reasons for fault in survivors):
        raise CheckError(f"each survivor needs a new test, or a reason in {EQUIVALENTS}")
    if caught < REQUIRED_SHARE * len(faults):
        raise CheckError(f"fewer than {REQUIRED_SHARE:.0%} of the faults were caught")


def _settled(results: Path, explained: Container[str]) -> dict[Fault, str | None]:
    """The verdicts of the last run, but for survivors that have no reason."""
    lines = results.read_text().splitlines() if results.exists() else []
    earlier = {
        Fault(*(record[field.name] for field in fields(Fault))): record["caught_by"]
        for record in map(json.loads, lines)
    }
    return {fault: test for fault, test in earlier.items() if test or fault.name in explained}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=150)
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--only", default="", help="try only the faults with this in their name")
    parser.add_argument(
        "--resume", action="store_true", help="keep what the last run caught or has a reason for"
    )
    parsed = parser.parse_args()
    sys.exit(exit_status(lambda: mutate(parsed)))
