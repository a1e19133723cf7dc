"""nbldpc.channels.bpsk with its passes over memory fused. The results are identical."""

import numpy as np

from nbldpc.arrays import Floats, Ints
from nbldpc.channels.bpsk import noise_deviation
from nbldpc.codes.code import Code
from nbldpc.fast.compiling import kernel


def bpsk_llrs(code: Code, words: Ints, ebn0_db: float, rng: np.random.Generator) -> Floats:
    """ln(P(0) / P(1)) for each bit of the (frames, n) words, after noise."""
    sigma, m = noise_deviation(code, ebn0_db), code.field.m
    llrs = np.empty((len(words), code.n * m))
    symbols = np.ascontiguousarray(words, dtype=np.uint8).reshape(-1)
    _receive(symbols, m, sigma, sigma**2, rng, llrs.reshape(-1))
    return llrs


@kernel
def _receive(
    symbols: Ints, m: int, sigma: float, variance: float, rng: np.random.Generator, llrs: Floats
) -> None:
    for index in range(len(symbols)):
        for bit in range(m):
            sent = 1 - 2 * ((symbols[index] >> (m - 1 - bit)) & 1)
            llrs[index * m + bit] = sent + sigma * rng.standard_normal()
    for index in range(len(llrs)):  # apart, so that the divisions are vectorised
        llrs[index] = 2 * llrs[index] / variance


@kernel
def quantised_bit_costs(llrs: Floats, step: float, lowest: int, highest: int, costs: Ints) -> None:
    """Quantise each LLR, and write what a 0 and what a 1 then costs, side by side."""
    for index in range(len(llrs)):
        # Through int32, which processors without AVX-512 also convert to in vectors.
        level = int(np.int32(min(max(np.rint(llrs[index] / step), lowest), highest)))
        costs[2 * index] = max(-level, 0)
        costs[2 * index + 1] = max(level, 0)
