"""The RTL encoder: any H, several codes, abuse, bad tables and parameters, and real frames."""

import json
from dataclasses import replace

import numpy as np
import pytest

import nbldpc_flow
from matrices import random_code
from nbldpc import Code, InputError, finite_field, load_code
from nbldpc.config import Room, configure
from nbldpc.cores.design import pack
from nbldpc_flow.configurations import used_by
from nbldpc_flow.errors import CheckError
from nbldpc_flow.sim.encoder import encoder_target
from nbldpc_flow.sim.runner import build, simulate
from nbldpc_flow.sim.target import Target
from nbldpc_flow.sim.toplevels import verify
from nbldpc_tb.encoder_bench import Message
from nbldpc_tb.job import Job

STRESS, BATCH = "nbldpc_tb.benches.encoder_stress", "nbldpc_tb.benches.encoder_batch"
BEIDOU = {
    "beidou-200-100": "bcnav1_sf2_200_100.icd",
    "beidou-88-44": "bcnav1_sf3_88_44.icd",
    "beidou-96-48": "bcnav2_96_48.icd",
    "beidou-162-81": "bcnav3_162_81.mosaicx5",
}
each_encoder = pytest.mark.parametrize(
    "named",
    [each for each in used_by("coverage") if each.covers == "encoder"],
    ids=lambda each: each.name,
)


def holding(codes, **streams):
    """A configuration whose encoder has these codes, whatever their structure."""
    return replace(configure(codes[0], core="layer2", **streams), room=Room(tuple(codes[1:])))


def stress(named, simulator, frames, reset_step):
    config = named.config()
    job = Job(config, frames, extras={"reset_step": reset_step})
    report = simulate(encoder_target(config), STRESS, job, simulator).report
    assert report["frames"] == frames > report["flagged"] > 0 and report["resets"] > 0


@each_encoder
def test_stress(icarus, named):
    stress(named, icarus, frames=30, reset_step=1)


@pytest.mark.regress
@each_encoder
def test_long_stress_from_a_random_power_up(verilator, named):
    stress(named, verilator, frames=5000, reset_step=1)


@pytest.mark.parametrize(("q", "beat_symbols"), [(8, 1), (256, 5)])
def test_irregular_and_rank_deficient_codes_in_one_encoder(icarus, q, beat_symbols):
    twice = np.vstack([random_code(q, 17, [2, 3, 5, 2, 4], 2).dense()] * 2)
    shortest = np.array([[1, 2]])
    codes = [Code.from_dense("dense", finite_field(q), each) for each in (twice, shortest)]
    codes.append(random_code(q, 32, [2, 7, 3, 9] * 5, 3))
    outcome = verify(Job(holding(codes, beat_symbols=beat_symbols), 2), "encoder", icarus)
    assert outcome.report["words"] == 6 and outcome.report["flagged"] > 0


def test_verify_and_the_speed(nbldpc, simulator):
    options = ("--toplevel", "encoder", "--sim", simulator, "--json", "--quick")
    status, output, errors = nbldpc("verify", "beidou-162-81", *options)
    assert status == 0, errors
    report = json.loads(output)
    assert report["cycles"] / report["words"] < 750


def test_the_engine_option(nbldpc, icarus):
    arguments = ("encode", "class2-12-6", "--random", 5)
    assert nbldpc(*arguments, "--engine", icarus) == nbldpc(*arguments)
    assert nbldpc_flow.encode("class1-9-3", [1, 2, 3], engine=icarus).shape == (9,)
    with pytest.raises(InputError, match="engine must be one of"):
        nbldpc_flow.encode("class1-9-3", [1, 2, 3], engine="other")
    with pytest.raises(InputError, match="from 0 to 3"):
        nbldpc_flow.encode("class1-9-3", [1, 2, 4], engine=icarus)


@pytest.mark.parametrize("name", BEIDOU)
def test_published_and_broadcast_words(sample, name, request):
    words = np.loadtxt(sample(f"beidou/{BEIDOU[name]}.codewords.txt"), dtype=int, ndmin=2)
    simulator = request.getfixturevalue("verilator" if len(words) == 261 else "icarus")
    messages = words[:, : load_code(name).k]
    assert np.array_equal(nbldpc_flow.encode(name, messages, engine=simulator), words)


@pytest.mark.regress
@pytest.mark.parametrize(
    ("file", "coefficients"), [("Ahmed_64800_R34_GF16", "exp1"), ("N64800_K51840_GF256.txt", "exp")]
)
def test_long_codes(sample, verilator, file, coefficients):
    code = load_code(sample(f"matrices/{file}"), coefficients=coefficients)
    message = np.random.default_rng(1).integers(code.q, size=code.k)
    assert code.is_codeword(nbldpc_flow.encode(code, message, engine=verilator))


@pytest.mark.parametrize("kept", [0, 30, -2], ids=["missing", "short", "cut"])
def test_a_bad_table_stops_a_simulation_and_is_flagged_in_hardware(icarus, tmp_path, kept):
    config = configure(load_code("class2-12-6"))
    target = encoder_target(config)
    text = target.files["steps.hex"][:kept]
    job = Job(config, extras={"messages": [Message(np.arange(6) % 4)] * 2})
    with pytest.raises(CheckError, match=r"steps\.hex is (missing|short)"):
        simulate(replace(target, files={"steps.hex": text} if text else {}), BATCH, job, icarus)

    # Synthesis leaves out that assertion, and puts zeros where the file has nothing.
    (tmp_path / "synthesis.sv").write_text("`define SYNTHESIS\n")
    filled = text + "\n0" * (target.parameters["STEPS"] - len(text.split()))
    sources = (tmp_path / "synthesis.sv", *target.sources)
    for table, valid in ((target.files["steps.hex"], True), (filled, False)):
        hardware = replace(target, files={"steps.hex": table}, sources=sources)
        results = simulate(hardware, BATCH, job, icarus).report["results"]
        assert [flag for _, flag in results] == [valid] * 2


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"M": 9}, "M_must_be"),
        ({"K": 0}, "k_from_1_to_K"),
        ({"K": 9}, "n_above_k"),
        ({"CODE_SIZES": pack([9, 4, 12], 32)}, "k_from_1_to_K"),
        ({"CODE_SIZES": pack([10, 3, 12], 32)}, "at_most_N"),
        ({"CODE_SIZES": pack([9, 3, 11], 32)}, "must_rise_to_STEPS"),
        ({"CODES": 2}, "must_rise_to_STEPS"),
        ({"CODES": 257}, "CODES_must_be"),
    ],
)
def test_illegal_parameters_stop_elaboration(icarus, parameters, message):
    with pytest.raises(CheckError, match=message):
        build(Target("encoder", parameters), icarus)
