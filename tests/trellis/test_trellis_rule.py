from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from nbldpc import load_code
from nbldpc.channels.bpsk import bpsk_llrs, quantise, symbol_costs
from nbldpc.rules.arithmetic import Arithmetic
from nbldpc.rules.check_node import check_node, forward_backward
from nbldpc.rules.layered import LayeredDecoder
from nbldpc.rules.trellis import trellis_defaults, trellis_min_max

FULL_SCALE = 31


@st.composite
def rows(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = draw(st.integers(2, 7)), draw(st.sampled_from([4, 8, 16]))
    messages = rng.integers(draw(st.sampled_from([2, 5, FULL_SCALE + 1])), size=shape)
    return messages - messages.min(axis=-1, keepdims=True)


def by_listing_paths(messages):
    """The rule as the manual words it, one deviation at a time."""
    degree, q = messages.shape
    likeliest = [row.index(0) for row in messages.tolist()]
    syndrome = np.bitwise_xor.reduce(likeliest)
    ranked = [sorted((messages[j, likeliest[j] ^ a], j) for j in range(degree)) for a in range(q)]
    replies = np.zeros_like(messages)
    for a in range(1, q):
        paths = [(ranked[a][0][0], 0, {ranked[a][0][1]})]
        for b in range(1, q):
            (one, one_edge), (other, other_edge) = ranked[b][0], ranked[a ^ b][0]
            if b < a ^ b and one_edge != other_edge:
                paths.append((max(one, other), b, {one_edge, other_edge}))
        (best, part, edges), *rest = sorted(paths)
        fallback = rest[0][0] if part else ranked[a][1][0]
        for j in range(degree):
            replies[j, a ^ syndrome ^ likeliest[j]] = fallback if j in edges else best
    return replies


@given(rows())
def test_rule_matches_a_listing_of_paths(messages):
    assert np.array_equal(trellis_min_max(messages), by_listing_paths(messages))


@given(rows())
def test_rows_in_a_batch_do_not_affect_each_other(messages):
    batch = np.stack([messages, messages[::-1], messages // 2])
    assert np.array_equal(trellis_min_max(batch), [trellis_min_max(row) for row in batch])


@given(rows())
def test_the_symbol_that_completes_the_others_is_free_as_in_exact_min_max(messages):
    likeliest = messages.argmin(axis=-1)
    completing = np.bitwise_xor.reduce(likeliest) ^ likeliest
    for replies in (trellis_min_max(messages), forward_backward(messages, Arithmetic())):
        assert not replies[np.arange(len(messages)), completing].any()


@given(rows(), st.integers(0, 7))
def test_a_certain_edge_changes_nothing(messages, place):
    """The core relies on this for zero blocks."""
    place %= len(messages) + 1
    certain = [0] + [FULL_SCALE] * (messages.shape[-1] - 1)
    replies = trellis_min_max(np.insert(messages, place, certain, axis=0))
    assert np.array_equal(np.delete(replies, place, axis=0), trellis_min_max(messages))


def test_a_path_of_three_deviations_is_missed():
    messages = np.full((4, 8), 9)
    messages[:, 0] = 0
    messages[[0, 1, 2], [1, 2, 4]] = 1
    assert forward_backward(messages, Arithmetic())[3].tolist() == [0, 1, 1, 1, 1, 1, 1, 1]
    assert trellis_min_max(messages)[3].tolist() == [0, 1, 1, 1, 1, 1, 1, 9]


@given(rows())
def test_check_node_scales_the_replies(messages):
    replies = check_node(messages, Arithmetic("trellis", scale=11, offset=1))
    assert np.array_equal(replies, np.maximum(trellis_min_max(messages) * 11 // 16 - 1, 0))


def test_the_default_scale_is_what_makes_the_high_rate_code_decode():
    code, rng = load_code("class1-837-726"), np.random.default_rng(1)
    tuned = trellis_defaults(code)
    words = code.encoder.random_codewords(6, rng)
    costs = symbol_costs(quantise(bpsk_llrs(code, words, 4.0, rng), tuned), code.field.m, tuned)

    def corrected(arithmetic):
        decoder = LayeredDecoder(code, arithmetic)
        return (np.array([decoder.decode(frame).symbols for frame in costs]) == words).all(1).sum()

    assert corrected(replace(tuned, scale=16)) < corrected(tuned) == len(words)
