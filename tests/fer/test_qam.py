import numpy as np
import pytest
from scipy.special import erfc, logsumexp

from nbldpc import InputError, load_code
from nbldpc.channels.bpsk import symbols_to_bits
from nbldpc.channels.qam import QAM_ORDERS, Qam

CODE = load_code("class1:q=16,c=3,gamma=2,rho=7")  # 420 bits


def send(method, code, ebn0, frames=300):
    rng = np.random.default_rng(1)
    words = code.encoder.random_codewords(frames, rng)
    return words, method(code, words, ebn0, rng)


@pytest.mark.parametrize("order", QAM_ORDERS)
def test_neighbours_differ_in_one_bit_and_a_bit_has_unit_energy(order):
    levels = Qam(order).levels
    labels = np.argsort(levels)
    assert (np.bitwise_count(labels[1:] ^ labels[:-1]) == 1).all()
    assert 2 * np.mean(levels**2) == pytest.approx(np.log2(order))


@pytest.mark.parametrize(("order", "ebn0"), [(4, 5), (16, 8), (64, 12), (256, 17)])
def test_raw_bit_errors_follow_the_textbook(order, ebn0):
    words, llrs = send(Qam(order).bit_llrs, CODE, ebn0)
    bits = np.log2(order)
    snr = CODE.rate * 10 ** (ebn0 / 10)
    expected = 2 / bits * (1 - order**-0.5) * erfc(np.sqrt(1.5 * bits * snr / (order - 1)))
    assert np.mean((llrs < 0) != symbols_to_bits(words, 4)) == pytest.approx(expected, rel=0.06)


def test_llrs_are_calibrated():
    words, llrs = send(Qam(64).bit_llrs, CODE, 3)
    errors = np.mean((llrs < 0) != symbols_to_bits(words, 4))
    assert np.mean(1 / (1 + np.exp(abs(llrs)))) == pytest.approx(errors, rel=0.02)


@pytest.mark.parametrize("order", [4, 16, 256])
def test_bit_llrs_are_the_marginals_of_the_symbol_costs(order):
    _, llrs = send(Qam(order).bit_llrs, CODE, 4, frames=2)
    _, costs = send(Qam(order).symbol_costs, CODE, 4, frames=2)
    marginals = [
        logsumexp(-costs[..., bit == 0], axis=-1) - logsumexp(-costs[..., bit == 1], axis=-1)
        for bit in symbols_to_bits(np.arange(16)[:, None], 4).T
    ]
    assert np.allclose(np.stack(marginals, axis=-1).reshape(2, -1), llrs)


def test_a_word_that_does_not_fill_its_last_point():
    words, llrs = send(Qam(256).bit_llrs, load_code("class1-9-3"), 100, frames=5)
    assert np.isfinite(llrs).all()
    assert np.array_equal(llrs < 0, symbols_to_bits(words, 2))


def test_refusals():
    with pytest.raises(InputError, match="order"):
        Qam(32)
    with pytest.raises(InputError, match="whole axes"):
        send(Qam(64).symbol_costs, CODE, 4)
