"""Yosys takes every core, rule and network, and any top level."""

import json

import pytest

from named import each_named


def total(nbldpc, *arguments):
    status, output, errors = nbldpc("synth", *arguments, "--json")
    assert status == 0, errors
    return json.loads(output.splitlines()[-1])


@each_named("synthesis")
def test_gates_are_counted(nbldpc, yosys, named):
    found = total(nbldpc, f"@{named.name}")
    assert found["gates"] > 1000 and found["flip_flops"] > 0
    assert found["area"] == round(found["gates"] + 1.5 * found["memory_bits"])


def test_a_part_is_a_top_level(nbldpc, yosys):
    found = total(nbldpc, "@narrow-fixed", "--toplevel", "vnu")
    assert (found["toplevel"], found["block"]) == ("layer1_vnu", "total")
    assert found["flip_flops"] == 3 * (4 + 4 + 2)  # lanes; a posterior, its least and its symbol


@pytest.mark.regress
def test_a_part_is_placed_and_routed(nbldpc, nextpnr):
    routed = total(nbldpc, "@narrow-fixed", "--toplevel", "cnu", "--target", "ecp5", "--freq", 10)
    assert routed["luts"] > 0 and routed["clock_mhz"] > 10
    options = ("--toplevel", "local_shuffle", "--target", "ecp5")
    status, _, errors = nbldpc("synth", "@narrow-fixed", *options)
    assert status == 2 and "no clock rate" in errors


def test_the_encoder_counts_its_word_and_its_table(nbldpc, yosys):
    found = total(nbldpc, "@encoder-one-code", "--toplevel", "encoder")
    assert found["gates"] > 500 and found["memory_bits"] == 12 * 2 + 26 * (4 + 2 + 1)


@pytest.mark.regress
@pytest.mark.shares("encoder")
def test_the_beidou_encoder_is_small(nbldpc, nextpnr):
    routed = total(
        nbldpc, "beidou-162-81", "--toplevel", "encoder", "--target", "ecp5", "--freq", 50
    )
    assert routed["luts"] <= 600
