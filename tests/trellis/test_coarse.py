"""The coarse rule: its model against the equations, and its engine and core against the model."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nbldpc import (
    Arithmetic,
    Code,
    InputError,
    bpsk_llrs,
    finite_field,
    load_code,
    quantise,
    symbol_costs,
)
from nbldpc.config import configure
from nbldpc.fast import FastDecoder
from nbldpc.fast.noise import fill_normal
from nbldpc.rules.coarse import REPLY_COSTS, CoarseArithmetic, CoarseDecoder
from nbldpc_flow.errors import CheckError
from nbldpc_flow.sim.runner import simulate
from nbldpc_flow.sim.target import decoder_target
from nbldpc_tb.job import Job

regress = pytest.mark.regress
GF16 = "class1:q=16,c=3,gamma=3,rho=6"


def random_code(q, rng):
    matrix = np.zeros((5, 10), dtype=np.int64)
    for row in matrix:
        degree = rng.integers(2, 7)
        row[rng.choice(10, degree, replace=False)] = rng.integers(1, q, degree)
    return Code.from_dense("random", finite_field(q), matrix)


@st.composite
def arithmetics(draw):
    bits = draw(st.integers(4, 7))
    costs = st.integers(1, 15) | st.integers(1, 2**bits - 1)
    low, middle, high = sorted(draw(st.tuples(costs, costs, costs)))
    return CoarseArithmetic(
        llr_bits=draw(st.integers(2, 8)),
        llr_step=draw(st.sampled_from([0.1, 0.5, 1.0])),
        posterior_bits=bits,
        threshold_1=low,
        threshold_2=middle,
        threshold_3=high,
        cost_limit=draw(costs),
    )


@given(st.integers(0, 999))
def test_a_reply_is_the_level_of_the_cheapest_symbols_that_satisfy_the_check(seed):
    """With two edges, of which one is certain, the trellis misses no path."""
    rng, field = np.random.default_rng(seed), finite_field(8)
    coefficients = rng.integers(1, 8, 2)
    code, costs = Code.from_dense("pair", field, coefficients[None]), rng.integers(1, 10, (2, 8))
    costs[0] = 9
    costs[[0, 1], rng.integers(8, size=2)] = 0
    state = next(CoarseDecoder(code, CoarseArithmetic()).trace(costs, 1, early_stop=False))
    for edge, other in ((0, 1), (1, 0)):
        partners = field.multiply[field.inverse[coefficients[other]]][
            field.multiply[coefficients[edge]]
        ]
        levels = (costs[other, partners, None] >= (2, 4, 7)).sum(axis=1)
        assert state.check_messages[edge].tolist() == np.array(REPLY_COSTS)[levels].tolist()


def test_scaling_a_row_changes_nothing():
    rng = np.random.default_rng(3)
    code = random_code(16, rng)
    matrix = np.zeros((code.checks, code.n), dtype=np.int64)
    factors = rng.integers(2, 16, code.checks)[code.rows]
    matrix[code.rows, code.columns] = code.field.multiply[factors, code.coefficients]
    scaled, costs = Code.from_dense("scaled", code.field, matrix), rng.integers(10, size=(10, 16))
    one, other = (CoarseDecoder(each, CoarseArithmetic()) for each in (code, scaled))
    assert one.decode(costs, 3).symbols.tolist() == other.decode(costs, 3).symbols.tolist()


def test_a_decoded_frame_stays_decoded():
    """Old replies come off saturated costs too, which must not wear them down."""
    code, rng = load_code("class1-837-726"), np.random.default_rng(1)
    words, decoder = code.encoder.random_codewords(32, rng), FastDecoder(code, CoarseArithmetic())
    inputs = decoder.from_llrs(bpsk_llrs(code, words, 4.4, rng))
    assert np.array_equal(decoder.decode(inputs, 60, early_stop=False).symbols, words)


@pytest.mark.parametrize("q", [4, 32, *(pytest.param(q, marks=regress) for q in (8, 16, 64, 256))])
@settings(max_examples=25)
@given(arithmetics(), st.integers(0, 999), st.integers(0, 6), st.booleans(), st.booleans())
def test_the_engine_is_the_model(q, arithmetic, seed, iterations, early_stop, from_llrs):
    rng = np.random.default_rng(seed)
    code = random_code(q, rng)
    engine, model = FastDecoder(code, arithmetic), CoarseDecoder(code, arithmetic)
    if from_llrs:
        llrs = bpsk_llrs(code, code.encoder.random_codewords(3, rng), 1.0, rng)
        costs = symbol_costs(quantise(llrs, arithmetic), code.field.m, arithmetic)
    else:
        costs = rng.integers(2 * arithmetic.cost_limit, size=(3, code.n, q))
    inputs = engine.from_llrs(llrs) if from_llrs else engine.from_costs(costs)
    fast = engine.decode(inputs, iterations, early_stop)
    for frame, each in enumerate(costs):
        expected = model.decode(each, iterations, early_stop)
        assert fast.symbols[frame].tolist() == expected.symbols.tolist()
        assert (fast.valid[frame], fast.iterations[frame]) == (expected.valid, expected.iterations)


def test_the_noise_is_numpys():
    ours, numpys = (np.random.Generator(np.random.SFC64(1)) for _ in range(2))
    values = np.empty(300_000)
    fill_normal(ours, values)
    assert np.array_equal(values, numpys.standard_normal(len(values)))
    assert np.abs(values).max() > 3.7  # from the ziggurat's tail
    assert ours.integers(2**60) == numpys.integers(2**60)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"message_bits": 3}, "2-bit messages"),
        ({"scale": 8}, "in place of scale"),
        ({"posterior_bits": 8}, "posterior_bits"),
        ({"threshold_2": 1}, "threshold_2"),
        ({"threshold_3": 16}, "threshold_3"),
        ({"cost_limit": 0}, "cost_limit"),
        ({"nm": 2}, "nm applies"),
    ],
)
def test_settings_that_the_rule_lacks_are_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        CoarseArithmetic(**change)


def test_other_misuse_is_refused():
    code = load_code("class1-9-3")
    with pytest.raises(InputError, match="CoarseArithmetic"):
        configure(code, Arithmetic("coarse"))
    with pytest.raises(InputError, match="bit LLRs only"):
        configure(code, CoarseArithmetic(), cost_input=True)


def run_bench(config, simulator, bench="decoder", tests=None, **job):
    target = decoder_target(config)
    return simulate(target, f"nbldpc_tb.benches.{bench}", Job(config, **job), simulator, tests)


def test_a_missing_stall_is_caught(icarus):
    config = configure(load_code("class2-12-6"), CoarseArithmetic())
    schedule = config.design.schedule
    hurried = replace(schedule, stalls=schedule.stalls - [0, 1, 0])
    config = replace(config, design=replace(config.design, schedule=hurried))
    with pytest.raises(CheckError, match="layer 1"):
        run_bench(config, icarus, tests="noisy", frames=2, ebn0=0, iterations=2)


@regress
@pytest.mark.parametrize(
    "arithmetic",
    [
        CoarseArithmetic(),
        CoarseArithmetic(llr_bits=3, llr_step=1.5, threshold_1=1, threshold_2=1, cost_limit=15),
        CoarseArithmetic(llr_bits=8, llr_step=0.2, posterior_bits=7, threshold_3=70, cost_limit=99),
    ],
    ids=["default", "narrow", "wide"],
)
def test_layers_and_streams(verilator, arithmetic):
    config = configure(load_code(GF16), arithmetic)
    report = run_bench(config, verilator, frames=20, ebn0=2.5).report
    assert report["cycles_per_iteration"] == config.design.schedule.cycles_per_iteration
    assert len(run_bench(config, verilator, "trellis_overlap", extras={"resets": 40}).tests) == 4
