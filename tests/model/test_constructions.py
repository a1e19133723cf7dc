"""The paper's propositions and equations, and independently computed reference values."""

from itertools import product

import galois
import numpy as np
import pytest

from nbldpc import InputError, finite_field, load_code
from nbldpc.codes.constructions import ClassOne, ClassTwo, index_matrix, subgroup
from nbldpc.codes.field import POLYNOMIALS
from nbldpc.codes.masks import search_regular_mask

CLASS_ONE = [(4, 1), (8, 7), (16, 3), (16, 5), (32, 31), (64, 7), (64, 9), (128, 1), (256, 15)]
CLASS_TWO = [(4, 1), (8, 1), (16, 2), (32, 2), (64, 3), (128, 4), (256, 5)]


def class_one(q, c):
    """W as [i, k, j, l]."""
    n = (q - 1) // c
    return ClassOne(field=finite_field(q), c=c, gamma=1, rho=2).full_array().reshape(c, n, c, n)


def class_two(q, t):
    c, n = q >> t, 1 << t
    return ClassTwo(field=finite_field(q), t=t, gamma=1, rho=2).full_array().reshape(c, n, c, n)


def exponents(field, row):
    return " ".join(str(field.log[entry]) if entry else "-" for entry in row)


@pytest.mark.parametrize("q", [4, 8, 16, 32, 64])
def test_field_tables_agree_with_galois(q):
    field = finite_field(q)
    elements = galois.GF(q, irreducible_poly=POLYNOMIALS[q], compile="python-calculate").elements
    assert np.array_equal(field.multiply, np.multiply.outer(elements, elements))
    assert (field.multiply[np.arange(1, q), field.inverse[1:]] == 1).all()


@pytest.mark.parametrize(("q", "c"), CLASS_ONE)
def test_equation_1_groups_shift(q, c):
    w = class_one(q, c)
    assert np.array_equal(w, np.roll(w, (1, 1), axis=(0, 2)))


@pytest.mark.parametrize(("q", "c"), CLASS_ONE)
def test_equation_2_rows_shift_times_beta(q, c):
    w, field = class_one(q, c), finite_field(q)
    assert np.array_equal(w, field.multiply[field.power(c), np.roll(w, (1, 1), axis=(1, 3))])


@pytest.mark.parametrize("spec", ["class1:q=16,c=3,gamma=3,rho=10", "class2:q=8,t=1,gamma=3,rho=8"])
def test_propositions_1_3_and_2_3_block_rows_shift_times_alpha(spec):
    code = load_code(spec)
    size = code.q - 1
    blocks = code.dense().reshape(code.checks // size, size, -1, size)
    assert np.array_equal(blocks, code.field.multiply[2, np.roll(blocks, (1, 1), axis=(1, 3))])
    first_rows = blocks[:, 0]
    assert np.array_equal(first_rows.max(axis=-1), code.construction.base_matrix())
    assert all(code.field.exp[x] == first_rows[v, b, x] for v, b, x in np.argwhere(first_rows))


@pytest.mark.parametrize(("q", "t"), CLASS_TWO)
def test_equations_3_and_4_mirrored_elements_sum_to_the_last(q, t):
    for powers in (range(t), range(t, q.bit_length() - 1)):
        members = np.array(subgroup(powers))
        assert len(set(members)) == 1 << len(powers)
        assert (members ^ members[::-1] == members[-1]).all()


@pytest.mark.parametrize(("q", "t"), CLASS_TWO)
def test_equations_5_to_8_symmetries(q, t):
    w = class_two(q, t)
    assert np.array_equal(w, w[::-1, :, ::-1].swapaxes(0, 2)), "(5)"
    assert np.array_equal(w, w[:, ::-1, :, ::-1].swapaxes(1, 3)), "(6)"
    assert np.array_equal(w, w.swapaxes(0, 2)), "(7)"
    assert np.array_equal(w, w.swapaxes(1, 3)), "(8)"


def test_equation_12_and_where_index_stops_being_an_xor():
    assert index_matrix(2).tolist() == [[0, 1, 2, 3], [1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0]]
    assert subgroup(range(3)) == [0, 1, 2, 4, 3, 5, 6, 7]
    assert index_matrix(3)[1].tolist() == [1, 0, 4, 5, 2, 3, 7, 6]


def test_reference_rows_of_w():
    w, field = class_one(64, 7).reshape(63, 63), finite_field(64)
    assert exponents(field, w[0, :12]) == "- 26 52 42 41 13 21 38 19 45 19 8"
    assert exponents(field, w[9, :12]) == "36 24 6 37 35 28 44 48 3 - 26 52"
    w, field = class_two(32, 2).reshape(32, 32), finite_field(32)
    assert exponents(field, w[0, :16]) == "- 0 1 18 2 5 19 11 3 29 6 27 4 10 30 17"
    assert exponents(field, w[12, :16]) == "4 10 30 17 7 22 28 26 21 25 9 16 - 0 1 18"


@pytest.mark.parametrize(
    ("spec", "n", "k"),
    [
        ("class1-9-3", 9, 3),
        ("class2-12-6", 12, 6),
        ("class1-837-726", 837, 726),
        ("class1-1260-630", 1260, 630),
        ("class2-992-496", 992, 496),
        ("class1:q=16,c=3,gamma=5,rho=15", 225, 170),
        ("class2:q=16,t=2,gamma=4,rho=16", 240, 188),
        ("class1:q=32,c=31,gamma=4,rho=27", 837, 723),
        ("class2:q=32,t=2,gamma=16,rho=32", 992, 766),
        ("class1:q=64,c=1,gamma=10,rho=20", 1260, 808),
    ],
)
def test_true_dimension_and_systematic_encoding(spec, n, k):
    code = load_code(spec)
    assert (code.n, code.k) == (n, k)
    information = np.random.default_rng(1).integers(code.q, size=(3, k))
    words = code.encoder.encode(information)
    assert np.array_equal(words[:, code.encoder.information_columns], information)
    assert code.is_codeword(words).all()
    words[:, 0] ^= 1
    assert not code.is_codeword(words).any()


def test_the_encoder_reaches_every_codeword():
    code = load_code("class1-9-3")
    words = np.array(list(product(range(4), repeat=9)))
    encoded = code.encoder.encode(np.array(list(product(range(4), repeat=3))))
    assert set(map(tuple, encoded)) == set(map(tuple, words[code.is_codeword(words)]))


@pytest.mark.parametrize("name", ["class1-1260-630", "class2-992-496"])
def test_masked_codes_are_3_6_regular(name):
    code = load_code(name)
    assert (set(code.column_degrees), set(code.row_degrees)) == ({3}, {6})


def test_our_mask_comes_from_the_seeded_search():
    unmasked = load_code("class2:q=32,t=2,gamma=16,rho=32").construction.base_matrix()
    found = search_regular_mask(unmasked != 0, column_degree=3, seed=1)
    assert np.array_equal(found, load_code("class2-992-496").construction.mask)
    assert np.triu(found @ found.T, 1).max() == 1, "the mask has a 4-cycle"


def test_a_random_order_is_seeded():
    first, again, other = (
        load_code(f"class2:q=32,t=2,gamma=4,rho=12,order=random,seed={seed}").fingerprint
        for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("class1:q=12,c=1,gamma=2,rho=3", "power of two"),
        ("class1:q=64,c=3,gamma=2,rho=3", "coprime"),
        ("class1:q=16,c=3,gamma=16,rho=3", "gamma must be from 1 to 15"),
        ("class1:q=16,c=3,gamma=2,rho=14,first_column=2", "first_column"),
        ("class1:q=16,c=3,gamma=2", "needs rho"),
        ("class1:q=16,c=3,gamma=2,rho=x", "whole number"),
        ("class1:q=16,c=3,gamma=2,rho=2", "degree 1"),
        ("class2:q=16,t=5,gamma=2,rho=4", "t must be"),
        ("class2:q=16,c=1,gamma=2,rho=4", "c=1"),
        ("class2:q=16,t=1,gamma=2,rho=4,seed=3", "order=random"),
    ],
)
def test_a_bad_construction_names_its_cause(spec, cause):
    with pytest.raises(InputError, match=cause):
        load_code(spec)
