"""No core, rule or network is left out of a check."""

import json
from functools import cache

import pytest

from nbldpc.cores.layer1.networks import NETWORKS
from nbldpc.cores.registry import CORES
from nbldpc.rules.registry import RULES
from nbldpc_flow.configurations import USES, Named, all_named, used_by

config_of = cache(Named.config)


@pytest.mark.parametrize("use", USES)
def test_each_use_has_every_core_rule_and_network(use):
    configs = [config_of(each) for each in used_by(use)]
    assert {config.core for config in configs} == set(CORES)
    assert {config.arithmetic.rule for config in configs} == set(RULES)
    if use != "full-size":  # which takes minutes a network, and adds only the size
        assert {config.network for config in configs} >= set(NETWORKS)
    assert {each.reloadable for each in configs if each.network == "barrel"} == {False, True}


def test_every_configuration_has_a_known_use():
    for each in all_named().values():
        assert set() < {*each.uses, *each.long} <= set(USES), each.name


def test_a_name_stands_for_its_options(nbldpc, icarus):
    options = ("--sim", icarus, "--toplevel", "vnu", "--frames", 1)
    status, output, _ = nbldpc("verify", "@small-layer2", "--rule", "minsum", *options)
    assert status == 0 and "class2-12-6, layer2, minsum" in output


def test_an_unknown_name_is_refused_and_a_file_goes_first(nbldpc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, _, errors = nbldpc("info", "@nothing")
    assert status == 2 and "no configuration is named 'nothing'" in errors
    nbldpc("export", "class2-12-6", "-o", "@small-fixed")
    assert json.loads(nbldpc("info", "@small-fixed", "--json")[1])["n"] == 12


def test_the_list(nbldpc):
    listed = [json.loads(line) for line in nbldpc("configurations", "--json")[1].splitlines()]
    assert [each["name"] for each in listed] == list(all_named())
    lines = nbldpc("configurations", "--use", "stress")[1].splitlines()
    assert [line.split()[0] for line in lines] == [each.name for each in used_by("stress")]
