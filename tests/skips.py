"""A pytest plugin: under NBLDPC_REQUIRE_SIMULATORS, no test is left out unnoticed.

A skip fails there, whatever its cause, unless the test needs outside data. Those, and the tests
that ran on stand-ins for such data, are listed at the end of the run.

PYTEST_DONT_REWRITE, as conftest.py imports it first.
"""

import os
from pathlib import Path

import pytest

REQUIRE = "NBLDPC_REQUIRE_SIMULATORS"
NO_DATA = "needs outside data: set NBLDPC_TEST_DATA"  # the one reason that is allowed
STAND_IN = "stand-in"  # a property of a test, which names the file


def reason(report):
    text = report.wasxfail if hasattr(report, "wasxfail") else report.longrepr[2]
    return text.removeprefix("Skipped: ")


def refuse_a_skip(report):
    if report.skipped and os.environ.get(REQUIRE) and reason(report) != NO_DATA:
        report.longrepr = f"{REQUIRE} is set, so nothing may be skipped: {reason(report)}"
        report.outcome = "failed"
        vars(report).pop("wasxfail", None)  # or pytest would not count the failure
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return refuse_a_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return refuse_a_skip((yield))


def pytest_terminal_summary(terminalreporter):
    skipped, passed = (terminalreporter.stats.get(kind, []) for kind in ("skipped", "passed"))
    lists = {
        "Not run, for want of outside data": [
            report.nodeid for report in skipped if reason(report) == NO_DATA
        ],
        "Run on stand-ins for outside data": [
            report.nodeid for report in passed if STAND_IN in dict(report.user_properties)
        ],
    }
    for title, tests in lists.items():
        if not tests:
            continue
        terminalreporter.section(f"{title}: {len(tests)}", yellow=True)
        terminalreporter.line("\n".join(sorted(tests)))
        if page := os.environ.get("GITHUB_STEP_SUMMARY"):
            terminalreporter.line(f"::warning::{title}: {len(tests)}. The summary lists them.")
            with Path(page).open("a") as summary:
                print(f"### {title}", *(f"- `{t}`" for t in sorted(tests)), sep="\n", file=summary)
