"""The encoder's steps give the words of `nbldpc encode` for any H, and stay sparse."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matrices import random_code
from nbldpc import Code, InputError, finite_field, load_code
from nbldpc.encoding import design, factoring, program
from nbldpc.encoding.design import EncoderDesign
from nbldpc.encoding.program import STORE_DELAY, encoding_steps


def assert_encodes(code):
    """Runs the steps as the hardware does, on a memory that holds the word before."""
    rng = np.random.default_rng(1)
    word, steps = rng.integers(code.q, size=(code.n, 4)), encoding_steps(code)
    expected, total, stored_at = code.encoder.encode(word[: code.k].T), 0, {}
    for now, (column, weight, store) in enumerate(steps):
        assert not weight or now - stored_at.get(column, -9) > STORE_DELAY
        total = total ^ code.field.multiply[weight, word[column]]
        if store:
            word[column], total, stored_at[column] = total, 0, now
    assert steps[-1].store and np.array_equal(word.T, expected)
    return len(steps)


@given(
    q=st.sampled_from([4, 16, 64, 256]),
    degrees=st.lists(st.integers(2, 8), min_size=1, max_size=19),
    repeated=st.integers(0, 3),
    seed=st.integers(0, 1000),
    sparse_work=st.sampled_from([-1, 2, 256]),
)
def test_any_matrix(q, degrees, repeated, seed, sparse_work):
    matrix = random_code(q, 20, degrees, seed).dense()
    code = Code.from_dense("any", finite_field(q), np.vstack([matrix, matrix[:repeated]]))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(factoring, "_SPARSE_WORK", sparse_work)
        assert_encodes(code)


@pytest.mark.parametrize("name", ["class1-837-726", "class2:q=16,t=2,gamma=4,rho=16"])
def test_rank_deficient_codes_with_parity_among_the_message(name):
    code = load_code(name)
    assert code.k > code.n - code.checks and code.encoder.information_columns[-1] >= code.k
    assert_encodes(code)


@pytest.mark.parametrize(
    ("file", "coefficients"), [("Ahmed_64800_R34_GF16", "exp1"), ("N64800_K51840_GF256.txt", "exp")]
)
def test_the_table_of_a_long_code_is_little_more_than_h(sample, file, coefficients):
    code = load_code(sample(f"matrices/{file}"), coefficients=coefficients)
    assert assert_encodes(code) < 1.3 * code.edges


def test_refusals(monkeypatch):
    with pytest.raises(InputError, match="k = 0"):
        encoding_steps(Code.from_dense("full", finite_field(4), np.array([[1, 1], [1, 2]])))
    with pytest.raises(InputError, match=r"over GF\(64\)"):
        EncoderDesign((load_code("class1-9-3"), load_code("beidou-88-44")))
    monkeypatch.setattr(design, "MAX_STEPS", 20)
    with pytest.raises(InputError, match="these 2 codes would have 24 steps, and the limit is 20"):
        EncoderDesign((load_code("class1-9-3"),) * 2).parameters()
    monkeypatch.setattr(program, "MAX_STEPS", 20)
    with pytest.raises(InputError, match="would pass the limit of 20 steps"):
        encoding_steps(random_code(16, 30, [6] * 10, 1))
