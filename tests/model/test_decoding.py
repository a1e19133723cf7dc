"""The channel, the check node and the layered decoder."""

from functools import reduce
from itertools import product
from operator import xor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matrices import random_code
from nbldpc import (
    Arithmetic,
    InputError,
    LayeredDecoder,
    bpsk_llrs,
    load_code,
    quantise,
    symbol_costs,
)
from nbldpc.channels.bpsk import symbols_to_bits
from nbldpc.rules.check_node import check_node, correct, truncate

seeds = st.integers(0, 2**32)
rules = st.sampled_from(["minmax", "minsum"])


def enumerated(messages, coefficients, field, arithmetic):
    """The check node by its definition, over every assignment that satisfies the check."""
    join = sum if arithmetic.rule == "minsum" else max
    replies = np.full_like(messages, arithmetic.message_max)
    for word in product(range(field.q), repeat=len(messages)):
        if reduce(xor, field.multiply[coefficients, word]) == 0:
            costs = messages[range(len(word)), word].tolist()
            for edge, symbol in enumerate(word):
                others = join(costs[:edge] + costs[edge + 1 :])
                replies[edge, symbol] = min(replies[edge, symbol], others)
    return replies


@given(seeds, rules, st.sampled_from([(4, 2), (4, 3), (4, 4), (4, 5), (8, 3), (8, 4)]))
def test_check_node_against_enumeration(seed, rule, size):
    (q, degree), rng = size, np.random.default_rng(seed)
    arithmetic = Arithmetic(rule, nm=int(rng.integers(2, q + 1)))
    messages = rng.integers(rng.choice([4, 32]), size=(degree, q))
    kept = np.full_like(messages, 31)
    for edge, message in enumerate(messages):
        best = sorted(range(q), key=lambda symbol: (message[symbol], symbol))[: arithmetic.nm]
        kept[edge, best] = message[best]
    field = random_code(q, 4, [2], seed=0).field
    wanted = enumerated(kept, [1] * degree, field, arithmetic)
    assert np.array_equal(check_node(messages, arithmetic), wanted)


@given(seeds, rules)
def test_every_layer_against_the_papers_three_steps(seed, rule):
    code, rng = random_code(4, 7, [3, 3, 2, 4, 3], seed), np.random.default_rng(seed)
    arithmetic = Arithmetic(rule, message_bits=3, posterior_bits=4)
    costs = rng.integers(16, size=(7, 4))
    posteriors, old = costs.copy(), np.zeros((code.edges, 4), dtype=int)
    *layers, decoded = LayeredDecoder(code, arithmetic, 1).trace(costs, 2, early_stop=False)
    steps = LayeredDecoder(code, arithmetic, 1).trace(costs, 2, early_stop=False)
    assert len(layers) == 10
    for row, state in zip([*range(5)] * 2, steps, strict=False):
        edges = np.flatnonzero(code.rows == row)
        extrinsic = posteriors[code.columns[edges]] - old[edges]
        extrinsic -= extrinsic.min(axis=1, keepdims=True)
        clipped = np.minimum(extrinsic, 7)
        old[edges] = enumerated(clipped, code.coefficients[edges], code.field, arithmetic)
        posteriors[code.columns[edges]] = np.minimum(extrinsic + old[edges], 15)
        assert np.array_equal(state.check_messages, old[edges])
        assert np.array_equal(state.posteriors, posteriors)
    assert np.array_equal(decoded.symbols, posteriors.argmin(axis=1))
    grouped = LayeredDecoder(code, arithmetic).decode(costs, 2, early_stop=False)
    assert np.array_equal(grouped.symbols, decoded.symbols)


def test_truncation_and_correction():
    assert truncate(np.array([3, 0, 3, 1]), 3, 31).tolist() == [3, 0, 31, 1]
    corrected = correct(np.array([0, 1, 2, 7, 31]), Arithmetic(scale=12, offset=1))
    assert corrected.tolist() == [0, 0, 0, 4, 22]


def test_noisy_frames_decode_and_stop_early():
    code, rng = load_code("class2:q=16,t=2,gamma=4,rho=16"), np.random.default_rng(3)
    decoder = LayeredDecoder(code, Arithmetic())
    for word in code.encoder.random_codewords(3, rng):
        llrs = quantise(bpsk_llrs(code, word, 4.5, rng), Arithmetic())
        costs = symbol_costs(llrs, 4, Arithmetic())
        undecoded, decoded = decoder.decode(costs, 0), decoder.decode(costs, 10)
        assert not undecoded.valid and undecoded.iterations == 0
        assert decoded.valid and 0 < decoded.iterations < 10
        assert np.array_equal(decoded.symbols, word)
        assert decoder.decode(costs, 10, early_stop=False).iterations == 10


def test_llrs_have_the_statistics_of_the_true_rate():
    code, rng = load_code("class1:q=16,c=3,gamma=5,rho=15"), np.random.default_rng(0)
    words = code.encoder.random_codewords(400, rng)
    signed = bpsk_llrs(code, words, 3.0, rng) * (1 - 2 * symbols_to_bits(words, 4))
    mean = 4 * 170 / 225 * 10**0.3
    assert signed.mean() == pytest.approx(mean, rel=0.01)
    assert signed.var() == pytest.approx(2 * mean, rel=0.01)


def test_fixed_point_quantisation():
    llrs = np.array([0.12, 0.13, -0.3, 3.75, 99, -4, -np.inf, np.inf])
    assert quantise(llrs, Arithmetic().with_fixed_point(5, 2)).tolist() == [
        *(0, 1, -1, 15, 15, -16, -16, 15)
    ]
    with pytest.raises(InputError, match="NaN"):
        quantise(np.array([np.nan]), Arithmetic())


def test_symbol_costs_take_the_top_bit_first_and_do_not_overflow():
    assert symbol_costs(np.array([5, -2]), 2, Arithmetic()).tolist() == [[2, 0, 7, 5]]
    most_negative = np.array([-128, -128], dtype=np.int8)
    assert symbol_costs(most_negative, 2, Arithmetic(llr_bits=8)).tolist() == [[127, 127, 127, 0]]


@pytest.mark.parametrize(
    "setting",
    [
        {"rule": "x"},
        {"posterior_bits": 5},
        {"llr_step": 0},
        {"nm": 1},
        {"scale": 17},
        {"offset": -1},
    ],
)
def test_bad_arithmetic_is_named(setting):
    with pytest.raises(InputError, match=next(iter(setting))):
        Arithmetic(**setting)
