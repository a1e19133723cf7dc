import json
from pathlib import Path
from subprocess import TimeoutExpired

import pytest

from nbldpc_flow.errors import CheckError
from nbldpc_flow.synth import ecp5

SMALL = ("class1-9-3", "--partition", "layer2", "--message-bits", 3, "--llr-bits", 3)
OVERFULL = """Info: Device utilisation:
Info: \t              DP16KD:      61/     56   108%
Info: \t          MULT18X18D:       0/     28     0%
Info: \t          TRELLIS_FF:    7289/  24288    30%
Info: \t        TRELLIS_COMB:   19299/  24288    79%
"""


@pytest.fixture
def failing_placer(monkeypatch, tmp_path):
    """Stands in for both tools: nextpnr leaves this log, and fails."""

    def install(text, failure=None):
        def run(package, arguments, folder, log, seconds):
            (folder / log).write_text(text)
            raise failure or CheckError("no BELs remaining")

        monkeypatch.setattr(ecp5, "require_package", lambda package: "0")
        monkeypatch.setattr(ecp5, "_synthesise", lambda config: tmp_path)
        monkeypatch.setattr(ecp5, "run_package", run)

    return install


def test_a_core_that_does_not_fit_fails_with_what_it_needs(nbldpc, failing_placer):
    failing_placer(OVERFULL)
    status, out, err = nbldpc("synth", *SMALL, "--target", "ecp5")
    assert status == 1
    assert "19,299 of 24,288" in out
    assert err.endswith("does not fit the LFE5U-25F-6: it needs 61 block rams of 56\n")


def test_another_failure_of_the_placer_is_passed_on(nbldpc, failing_placer):
    failing_placer(OVERFULL.replace("61/", "16/"))
    status, out, err = nbldpc("synth", *SMALL, "--target", "ecp5")
    assert (status, out) == (1, "")
    assert "no BELs remaining" in err


def test_a_route_that_never_ends_fails_with_advice(nbldpc, failing_placer):
    failing_placer("", TimeoutExpired("nextpnr", 120))
    status, out, err = nbldpc("synth", *SMALL, "--target", "ecp5", "--minutes", 2)
    assert (status, out) == (1, "")
    assert "did not finish in 2 minutes" in err and "--message-bits" in err


def test_without_routing_there_are_counts_and_no_clock(nbldpc, failing_placer, monkeypatch):
    def run(package, arguments, folder, log, seconds):
        assert "--pack-only" in arguments
        (folder / log).write_text(text)

    failing_placer("")
    monkeypatch.setattr(ecp5, "run_package", run)
    for text, expected in ((OVERFULL, 1), (OVERFULL.replace("61/", "16/"), 0)):  # noqa: B007
        status, out, _ = nbldpc("synth", *SMALL, "--target", "ecp5", "--no-route", "--json")
        assert (status, json.loads(out)["luts"], json.loads(out)["clock_mhz"]) == (
            expected,
            19299,
            None,
        )
    assert "--no-route needs --target ecp5" in nbldpc("synth", *SMALL, "--no-route")[2]


def test_a_missed_clock_fails():
    goal = ecp5.Goal("25k", 6, 60, 1)
    ecp5.Fit({}, 60.0, Path("log")).check(goal)
    with pytest.raises(CheckError, match=r"59\.99 MHz, below 60 MHz"):
        ecp5.Fit({}, 59.99, Path("log")).check(goal)


@pytest.mark.regress
@pytest.mark.shares("a small core on the ECP5")
@pytest.mark.parametrize(("freq", "expected"), [(60, 0), (900, 1)])
def test_a_small_core_is_placed_and_routed(nbldpc, nextpnr, freq, expected):
    status, out, err = nbldpc("synth", *SMALL, "--target", "ecp5", "--freq", freq, "--json")
    assert status == expected, err
    result = json.loads(out)
    assert 60 < result["clock_mhz"] < 900
    packed = json.loads(nbldpc("synth", *SMALL, "--target", "ecp5", "--no-route", "--json")[1])
    assert packed == result | {"clock_mhz": None, "target_mhz": 60}
    assert min(result["luts"], result["flip_flops"]) > 100
