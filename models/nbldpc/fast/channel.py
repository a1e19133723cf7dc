"""nbldpc.channels.bpsk with its passes over memory fused. The results are identical."""

import numpy as np

from nbldpc.arrays import Floats, Ints
from nbldpc.channels.bpsk import noise_deviation
from nbldpc.codes.code import Code
from nbldpc.fast.compiling import kernel
from nbldpc.fast.noise import fill_normal
from nbldpc.fast.symbol_vectors import field_tag


def bpsk_llrs(code: Code, words: Ints, ebn0_db: float, rng: np.random.Generator) -> Floats:
    """ln(P(0) / P(1)) for each bit of the (frames, n) words, after noise."""
    sigma, m = noise_deviation(code, ebn0_db), code.field.m
    llrs = np.empty((len(words), code.n * m))
    symbols = np.ascontiguousarray(words, dtype=np.uint8).reshape(-1)
    fill_normal(rng, llrs.reshape(-1))
    _receive(symbols, field_tag(m), sigma, sigma**2, llrs.reshape(-1))
    return llrs


@kernel
def _receive(
    symbols: Ints, tag: tuple[int, ...], sigma: float, variance: float, llrs: Floats
) -> None:
    """From noise to LLRs, in place."""
    m = len(tag)  # known when compiling, so the inner loop unrolls
    for index in range(len(symbols)):
        for bit in range(m):
            sent = 1 - 2 * ((symbols[index] >> (m - 1 - bit)) & 1)
            llrs[index * m + bit] = sent + sigma * llrs[index * m + bit]
    for index in range(len(llrs)):  # apart, so that the divisions are vectorised
        llrs[index] = 2 * llrs[index] / variance


@kernel
def quantised_bit_costs(llrs: Floats, step: float, lowest: int, highest: int, costs: Ints) -> bool:
    """Quantise each LLR, and write what a 0 and what a 1 then costs as the halves of an entry.

    Gives whether an LLR was NaN.
    """
    half, invalid = np.int32(4 * costs.itemsize), False
    for index in range(len(llrs)):
        invalid |= llrs[index] != llrs[index]
        level = np.rint(llrs[index] / step)
        level = level if level > lowest else float(lowest)
        # Through int32, which processors without AVX-512 also convert to in vectors.
        whole = np.int32(level if level < highest else float(highest))
        costs[index] = np.int32(-whole) if whole < 0 else np.int32(whole << half)
    return invalid
