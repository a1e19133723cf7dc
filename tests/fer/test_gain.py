"""What --llr-scale auto loses against true LLRs. `pytest -m regress -s` prints the figures."""

import math

import numpy as np
import pytest

from nbldpc import bpsk_llrs, default_arithmetic, llr_gain, load_code
from nbldpc.channels.qam import Qam
from nbldpc.fast import FastDecoder, Floating

GAINS = (0.01, 0.37, 10, 1000)


@pytest.mark.parametrize(
    ("name", "ebn0"), [("beidou-96-48", 2), ("beidou-96-48", 5), ("class1-837-726", 4.2)]
)
def test_the_factor_undoes_any_gain(name, ebn0):
    code, rng = load_code(name), np.random.default_rng(1)
    llrs = bpsk_llrs(code, code.encoder.random_codewords(16, rng), ebn0, rng)
    for gain in (*GAINS, 1e-30, 1e30):
        assert llr_gain(code, gain * llrs) * gain == pytest.approx(1, abs=0.1)
    assert llr_gain(code, np.rint(llrs)) == pytest.approx(1, abs=0.15)
    assert llr_gain(code, np.where(np.abs(llrs) > 25, np.inf, llrs)) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("value", [0, np.inf])
def test_values_without_a_scale_keep_theirs(value):
    assert llr_gain(load_code("class1-9-3"), np.full(18, value)) == 1


@pytest.mark.regress
@pytest.mark.parametrize(
    ("name", "rule", "ebn0", "frames", "channel"),
    [
        ("beidou-96-48", "minmax", 1.9, 1024, bpsk_llrs),
        ("beidou-96-48", "minsum", 1.5, 1024, bpsk_llrs),
        ("beidou-96-48", "sumproduct", 1.5, 1024, bpsk_llrs),
        ("beidou-96-48", "minmax", 6.9, 1024, Qam(64).bit_llrs),
        ("class2-992-496", "minmax", 2.0, 256, bpsk_llrs),
        ("class1-837-726", "trellis", 3.8, 256, bpsk_llrs),
        ("class1:q=16,c=3,gamma=3,rho=10", "minsum", 3.2, 4096, bpsk_llrs),
        ("class2-12-6", "minmax", 5.0, 32768, bpsk_llrs),
    ],
)
def test_the_loss_is_below_a_tenth_of_a_decibel(name, rule, ebn0, frames, channel):
    code = load_code(name)
    arithmetic = Floating() if rule == "sumproduct" else default_arithmetic(code, rule)
    decoder = FastDecoder(code, arithmetic)
    words = code.encoder.random_codewords(frames, np.random.default_rng(1))

    def errors(llrs):
        return int((decoder.decode(decoder.from_llrs(llrs)).symbols != words).any(axis=1).sum())

    # One seed, so the same noise: the errors of 0.1 dB less give the slope of the curve.
    llrs, weaker = (channel(code, words, at, np.random.default_rng(2)) for at in (ebn0, ebn0 - 0.1))
    true, bound = errors(llrs), errors(weaker)
    sample = llrs[: -(-(1 << 15) // llrs.shape[1])]
    counts = [errors(gain * llrs * llr_gain(code, gain * sample)) for gain in GAINS]
    if frames <= 4096:
        counts.append(errors(np.array([frame * llr_gain(code, frame) for frame in llrs])))
    losses = [f"{0.1 * math.log(count / true) / math.log(bound / true):+.3f}" for count in counts]
    print(f"\n{name} {rule} {ebn0} dB: {true} errors, {bound} at 0.1 dB less; loss in dB", *losses)
    assert true >= 20 and max(counts) < bound
