"""The floating-point decoders against plain formulas."""

import numpy as np
import pytest

from nbldpc import InputError, bpsk_llrs, load_code
from nbldpc.channels.bpsk import symbols_to_bits
from nbldpc.fast import FastDecoder, Floating


def plain_decode(code, costs, arithmetic, iterations):
    """Layered decoding on costs; sum-product takes no transform here."""
    pairs = np.arange(code.q)[:, None] ^ np.arange(code.q)

    def combine(first, second):
        if arithmetic.rule == "sumproduct":
            return -np.logaddexp.reduce(-first[:, :, None] - second[:, pairs], axis=1)
        join = np.add if arithmetic.rule == "minsum" else np.maximum
        return join(first[:, :, None], second[:, pairs]).min(axis=1)

    posteriors, replies = costs.copy(), np.zeros((code.edges, len(costs), code.q))
    products = code.field.multiply[code.coefficients]
    for row in list(range(code.checks)) * iterations:
        edges = range(code.row_starts[row], code.row_starts[row + 1])
        sent = {edge: posteriors[:, code.columns[edge]] - replies[edge] for edge in edges}
        sent = {edge: cost - cost.min(axis=1, keepdims=True) for edge, cost in sent.items()}
        for edge in edges:
            total, *others = (sent[e][:, np.argsort(products[e])] for e in edges if e != edge)
            for other in others:
                total = combine(total, other)
            replies[edge] = total[:, products[edge]] * arithmetic.scale / 16
            posteriors[:, code.columns[edge]] = sent[edge] + replies[edge]
    return posteriors.argmin(axis=-1)


@pytest.mark.parametrize(
    "spec", ["class2-12-6", "class2:q=8,t=1,gamma=3,rho=6", "class2:q=32,t=1,gamma=2,rho=4"]
)
@pytest.mark.parametrize("arithmetic", [Floating(), Floating("minmax"), Floating("minsum", 12)])
def test_decisions_follow_the_formulas(spec, arithmetic):
    code, rng = load_code(spec), np.random.default_rng(1)
    words = code.encoder.random_codewords(20, rng)
    llrs = bpsk_llrs(code, words, -1.0, rng)
    bits = symbols_to_bits(np.arange(code.q)[:, None], code.field.m)
    costs = llrs.reshape(len(words), code.n, -1) @ bits.T
    costs -= costs.min(axis=-1, keepdims=True)
    expected = plain_decode(code, costs, arithmetic, 2)
    assert not np.array_equal(expected, costs.argmin(axis=-1))
    decoder = FastDecoder(code, arithmetic)
    for inputs in (decoder.from_llrs(llrs), decoder.from_costs(costs)):
        # Min-Max can tie exactly, and rounding then decides.
        agreement = np.mean(decoder.decode(inputs, 2, early_stop=False).symbols == expected)
        assert agreement >= (0.99 if arithmetic.rule == "minmax" else 1)


@pytest.mark.parametrize("rule", ["minmax", "minsum", "sumproduct"])
def test_certain_bits_and_erasures_survive_many_iterations(rule):
    code = load_code("class2:q=8,t=1,gamma=3,rho=6")
    words = code.encoder.random_codewords(3, np.random.default_rng(1))
    llrs = np.where(symbols_to_bits(words, 3), -np.inf, np.inf)
    llrs[:, :9] = 0
    decoder = FastDecoder(code, Floating(rule))
    decoded = decoder.decode(decoder.from_llrs(llrs), 255, early_stop=False)
    assert np.array_equal(decoded.symbols, words)


@pytest.mark.parametrize("settings", [("trellis", 16), ("sumproduct", 12), ("minsum", 0)])
def test_bad_settings(settings):
    with pytest.raises(InputError):
        Floating(*settings)
