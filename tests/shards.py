"""A pytest plugin that deals the long tests into shards of equal time, longest first."""

import json
import os
import re
from collections import defaultdict
from pathlib import Path
from statistics import median

import pytest

SECONDS = Path(__file__).with_name("regress_seconds.json")
FORMAT = {"format": "nbldpc-test-seconds", "version": 1}
GUESS = 60  # for a test of which no case has been timed
PROPERTY = "processor seconds"
began = pytest.StashKey[float]()


def pytest_addoption(parser):
    parser.addoption("--shard", metavar="I/N", help="run the I-th of N shares of the tests")
    text = f"keep the processor time of each long test that passes in {SECONDS.name}"
    parser.addoption("--record-seconds", action="store_true", help=text)


def pytest_configure(config):
    chosen_shard(config)  # refused here, and not in each worker


def chosen_shard(config):
    text = config.getoption("shard") or "1/1"
    match = re.fullmatch(r"(\d{1,3})/(\d{1,3})", text)
    if not (match and 1 <= int(match[1]) <= int(match[2])):
        raise pytest.UsageError(f"a shard is I/N with I from 1 to N, such as 2/4, not {text!r}")
    return int(match[1]), int(match[2])


def recorded():
    return json.loads(SECONDS.read_text())["seconds"]


def estimate(test, seconds):
    if test in seconds:
        return seconds[test]
    function = test.partition("[")[0]
    return median([s for name, s in seconds.items() if name.startswith(f"{function}[")] or [GUESS])


def group_of(item):
    """Tests of one group reuse each other's builds, so they stay together."""
    if marker := item.get_closest_marker("shares"):
        return marker.args[0]
    named = item.callspec.params.get("named") if hasattr(item, "callspec") else None
    return named.name if named else item.nodeid


def deal(items, hands, seconds):
    """Each group, from the longest down, goes to the hand that has least to do so far."""
    groups, costs = defaultdict(list), defaultdict(float)
    for item in items:
        groups[group_of(item)].append(item)
        costs[group_of(item)] += max(1, estimate(item.nodeid, seconds))
    dealt, loads = [[] for _ in range(hands)], [0] * hands
    for group in sorted(groups, key=lambda group: (-costs[group], group)):
        hand = loads.index(min(loads))
        dealt[hand] += groups[group]
        loads[hand] += costs[group]
    return dealt


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    yield  # -m and -k choose first
    if config.getoption("shard") or config.getoption("markexpr") == "regress":
        (number, count), seconds = chosen_shard(config), recorded()
        shards = deal(items, count, seconds)
        own = shards.pop(number - 1)
        config.hook.pytest_deselected(items=[item for shard in shards for item in shard])
        # Each of xdist's workers starts with a stretch of the list, so each stretch is a hand.
        workers = getattr(config, "workerinput", {}).get("workercount", 1)
        items[:] = [item for hand in deal(own, workers, seconds) for item in hand]


def processor_seconds():
    """With those of the simulators and compilers."""
    return sum(os.times()[:4])


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    item.stash[began] = processor_seconds()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_makereport(item, call):
    if call.when == "call" and item.get_closest_marker("regress"):
        item.user_properties.append((PROPERTY, round(processor_seconds() - item.stash[began])))


def pytest_terminal_summary(terminalreporter, config):
    passed = {
        report.nodeid: value
        for report in terminalreporter.stats.get("passed", [])
        for name, value in report.user_properties
        if name == PROPERTY
    }
    if passed:
        minutes = sum(passed.values()) / 60
        terminalreporter.line(f"the long tests that passed took {minutes:.1f} processor minutes")
    if passed and config.getoption("record_seconds"):
        seconds = dict(sorted((recorded() | passed).items()))
        SECONDS.write_text(json.dumps(FORMAT | {"seconds": seconds}, indent=1) + "\n")
