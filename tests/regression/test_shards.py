"""Each long test is in exactly one shard, and the workflow runs every shard."""

import json
import subprocess
from pathlib import Path

import pytest
import yaml

import shards

ROOT = Path(__file__).resolve().parents[2]
TESTS = """
import pytest
pytestmark = pytest.mark.regress

@pytest.mark.parametrize("n", range(1, 13))
def test_timed(n): pass
@pytest.mark.shares("a build")
@pytest.mark.parametrize("n", range(3))
def test_new(n): pass
"""
TIMED = {f"test_long.py::test_timed[{n}]": 20 * n for n in range(1, 13)}
NEW = [f"test_long.py::test_new[{n}]" for n in range(3)]


@pytest.fixture
def run(pytester, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    monkeypatch.setattr(shards, "SECONDS", pytester.path / "seconds.json")
    shards.SECONDS.write_text(json.dumps({"seconds": TIMED}))
    pytester.makepyfile(test_long=TESTS)
    pytester.makeini("[pytest]\nmarkers =\n regress\n shares")
    return lambda *arguments: pytester.inline_run("-m", "regress", *arguments, plugins=[shards])


def passed(result):
    return [report.nodeid for report in result.listoutcomes()[0]]


@pytest.mark.parametrize("count", [1, 4])
def test_shards_are_disjoint_whole_balanced_and_longest_first(run, count):
    hands = [passed(run(f"--shard={number + 1}/{count}")) for number in range(count)]
    assert sorted(test for hand in hands for test in hand) == sorted([*TIMED, *NEW])
    assert any(set(NEW) <= set(hand) for hand in hands)
    loads = [sum(TIMED.get(test, shards.GUESS) for test in hand) for hand in hands]
    assert max(loads) - min(loads) <= 0.1 * max(loads)
    for hand in hands:
        times = [TIMED[test] for test in hand if test in TIMED]
        assert times == sorted(times, reverse=True)


@pytest.mark.parametrize("shard", ["0/4", "5/4", "2", "a/b"])
def test_a_shard_that_does_not_exist_is_refused(run, shard, capsys):
    assert run(f"--shard={shard}").ret == pytest.ExitCode.USAGE_ERROR
    assert "a shard is I/N" in capsys.readouterr().err


def test_times_are_recorded_on_request(run):
    run("-k", "new")
    assert shards.recorded() == TIMED
    run("-k", "new", "--record-seconds")
    assert set(shards.recorded()) == {*TIMED, *NEW}


def test_the_workflow_runs_every_shard():
    job = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_text())["jobs"]["regress"]
    numbers = job["strategy"]["matrix"]["shard"]
    assert numbers == list(range(1, len(numbers) + 1))
    command = "make regress SHARD=${{ matrix.shard }}/${{ strategy.job-total }}"
    assert any(step.get("run", "").startswith(command) for step in job["steps"])


def test_make_passes_the_shard_on():
    command = ["make", "-s", "-C", ROOT, "regress", "SHARD=2/6", "PYTEST=echo"]
    installed = ["INSTALLED=", "EDA_INSTALLED="]
    assert "--shard=2/6" in subprocess.check_output([*command, *installed], text=True).split()
