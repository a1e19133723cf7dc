"""Seeded draws from the whole space of configurations. `make regress SEED=n` draws others."""

import os

import pytest

from draws import VARIANTS, draw_config
from nbldpc import InputError
from nbldpc.cores.layer1.networks import NETWORKS
from nbldpc.cores.registry import CORES
from nbldpc_flow.sim.toplevels import verify
from nbldpc_tb.job import Job
from reports import assert_every_layer_was_compared

SEED = int(os.environ.get("SEED") or 1)
DRAWS = range(50)


def test_every_core_rule_and_network_is_drawn():
    configs = [draw_config(SEED, draw) for draw in DRAWS]
    drawn = {(config.core, config.network, config.arithmetic.rule) for config in configs}
    assert drawn == {
        (name, network, rule)
        for name, core in CORES.items()
        for network in (NETWORKS if core.takes("network") else [None])
        for rule in core.rules
    }
    assert {each.reloadable for each in configs if each.network == "barrel"} == {False, True}


@pytest.mark.parametrize("core", CORES)
def test_a_core_that_refuses_a_draw_fails(monkeypatch, core):
    def refuse(*_):
        raise InputError("not today")

    monkeypatch.setattr(CORES[core], "design", refuse)
    with pytest.raises(InputError, match="not today"):
        draw_config(SEED, [each.core for each in VARIANTS].index(core))


@pytest.mark.regress
@pytest.mark.parametrize("draw", DRAWS)
def test_random_configuration(verilator, draw, record_property):
    config = draw_config(SEED, draw)
    record_property("configuration", f"{config.describe()}, {config.arithmetic}")
    replay = f'make regress SEED={SEED} ARGS="-k test_random_configuration[{draw}]"'
    outcome = verify(Job(config, 2, -1.0, 2, SEED + draw, replay), "decoder", verilator)
    assert_every_layer_was_compared(outcome.report, config)
