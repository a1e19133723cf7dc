"""`decoder`, layer by layer. All cores and networks meet one model, so they are bit-identical."""

import json

import pytest

from matrices import quasi_cyclic_code, random_code
from nbldpc import Arithmetic
from nbldpc.codes.catalog import QUASI_CYCLIC_CODES
from nbldpc.config import configure
from nbldpc_flow.core_options import parse_config
from nbldpc_flow.sim.runner import simulate
from nbldpc_flow.sim.target import decoder_target
from nbldpc_flow.sim.toplevels import verify
from nbldpc_tb.job import Job

LARGE = QUASI_CYCLIC_CODES[2:]
regress = pytest.mark.regress


def check(config, simulator, frames=4, ebn0=0.0, iterations=3):
    outcome = verify(Job(config, frames, ebn0, iterations), "decoder", simulator)
    assert outcome.report["layers_compared"] > 0
    return outcome


@pytest.mark.parametrize("options", ["class1-9-3", "class2-12-6", "class2-12-6 --partition layer2"])
def test_small_codes_in_both_simulators(simulator, options):
    check(parse_config(options.split()), simulator)


@pytest.mark.parametrize(
    "options",
    [
        "class1-9-3 --network barrel --cost-input --scale 15",
        "class1-9-3 --network flexible --rule minsum --offset 1",
        "class2-12-6 --network benes --nm 2 --cnu-nodes 2",
        "class2-12-6 --llr-bits 8 --message-bits 2 --posterior-bits 3",
        "class1-9-3 --partition layer2 --cost-input --rule minsum --nm 3 --posterior-bits 10",
    ],
)
def test_options(icarus, options):
    check(parse_config(options.split()), icarus, frames=2)


@pytest.mark.parametrize(
    "options",
    [
        "class1:q=16,c=3,gamma=3,rho=10",
        "class2:q=8,t=1,gamma=3,rho=5,first_column=2 --rule minsum --nm 5",
        pytest.param("class1:q=128,c=1,gamma=2,rho=4", marks=regress),
        pytest.param("class2:q=256,t=4,gamma=1,rho=4 --partition layer2", marks=regress),
    ],
)
def test_constructions(verilator, options):
    check(parse_config(options.split()), verilator, frames=2, iterations=2)


@pytest.mark.parametrize("lane_exponent", [0, 2])
def test_barrel_takes_any_quasi_cyclic_code(icarus, lane_exponent):
    config = configure(quasi_cyclic_code(4, 2, 4, lane_exponent, seed=2), Arithmetic(nm=3))
    assert config.network == "barrel" and config.parameters()["BLOCK_FACTORS"]
    check(config, icarus, frames=2)


@pytest.mark.parametrize("q", [4, 256])
def test_layer2_on_irregular_rows_that_share_columns(verilator, q):
    code = random_code(q, 12, [2, 7, 3, 2, 2, 5], seed=5)
    rows = code.dense() != 0
    assert (rows[1:] & rows[:-1]).any() and not code.column_degrees.all()
    check(configure(code), verilator, frames=2, iterations=2)


def test_unified_is_reloaded_from_class_one_to_class_two(simulator):
    config = parse_config(["class1-9-3", "--network=unified", "--room-for=class2-12-6"])
    outcome = check(config, simulator, frames=2)
    assert outcome.report["codes_loaded"] == ["class2-12-6"]
    assert {"writes_during_a_frame", "refusals", "wrong_table_lengths"} <= set(outcome.tests)


@pytest.mark.parametrize(
    "options",
    [
        "class1:q=8,c=1,gamma=2,rho=4 --network flexible --room-for class1:q=8,c=7,gamma=3,rho=5",
        pytest.param(
            "class2:q=8,t=1,gamma=3,rho=7 --network benes --room-for class2:q=8,t=2,gamma=2,rho=4",
            marks=regress,
        ),
    ],
)
def test_other_networks_are_reloaded(verilator, options):
    config = parse_config(options.split())
    assert check(config, verilator, frames=1).report["codes_loaded"] == [options.split()[-1]]


def test_benes_is_reloaded(icarus):
    other = "class2:q=4,t=2,gamma=3,rho=3,first_column=1"
    config = parse_config(["class2-12-6", "--network=benes", f"--room-for={other}"])
    job, bench = Job(config), "nbldpc_tb.benches.reload"
    outcome = simulate(decoder_target(config), bench, job, icarus, "each_code_in_turn")
    assert outcome.report["codes_loaded"] == [other]


def test_a_fixed_core_refuses_register_writes(icarus):
    config = parse_config(["class1-9-3"])
    outcome = simulate(decoder_target(config), "nbldpc_tb.benches.reload", Job(config), icarus)
    assert outcome.tests == ["a_fixed_core_refuses_every_write"]


@pytest.mark.parametrize(
    "options",
    [
        "class2-992-496",
        *(pytest.param(name, marks=regress) for name in LARGE[:2]),
        *(pytest.param(f"{name} --partition layer2", marks=regress) for name in LARGE),
        *(
            pytest.param(f"class2-992-496 {option}", marks=regress)
            for option in ("--network benes", "--network barrel", "--nm 16", "--rule minsum")
        ),
    ],
)
def test_full_size_codes_correct_noisy_frames(nbldpc, options):
    status, output, errors = nbldpc("verify", *options.split(), "--frames", 1, "--json")
    assert status == 0, errors
    report = json.loads(output)
    assert report["symbol_errors_before"] > 20
    assert (report["symbol_errors_after"], report["valid_frames"]) == (0, 1)
    if options == "class2-992-496":
        assert report["cycles_per_iteration"] <= 4500
