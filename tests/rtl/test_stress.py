"""Abuse of each core. Icarus shows any X; Verilator powers up at random, differently by seed."""

import pytest

from named import each_named
from nbldpc_flow.sim.runner import simulate
from nbldpc_flow.sim.target import decoder_target
from nbldpc_tb.job import Job

STRESS = "nbldpc_tb.benches.stress"
cores = each_named("stress")


def stress(named, simulator, frames, reset_step, seed=1, plusargs=()):
    config = named.config()
    job = Job(config, frames, seed=seed, extras={"reset_step": reset_step})
    report = simulate(decoder_target(config), STRESS, job, simulator, plusargs=plusargs).report
    assert report["frames"] == frames and report["resets"] > 0
    return report


@cores
def test_short_stress(verilator, named):
    report = stress(named, verilator, frames=100, reset_step=5)
    assert min(report[kind] for kind in ("valid", "invalid", "short", "long", "zero")) > 0


@cores
def test_no_x_leaves_the_core(icarus, named):
    stress(named, icarus, frames=8, reset_step=60)


@cores
def test_results_do_not_depend_on_power_up_state(verilator, named):
    zeros, ones, random = (
        stress(named, verilator, 8, 60, plusargs=[f"+verilator+rand+reset+{mode}"])
        for mode in range(3)
    )
    assert zeros == ones == random


@pytest.mark.regress
@cores
def test_ten_thousand_frames_and_a_reset_in_every_cycle(verilator, named):
    stress(named, verilator, frames=10_000, reset_step=1, seed=2)
