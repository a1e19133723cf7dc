"""Gray-mapped square QAM over AWGN."""

from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Floats, Ints
from nbldpc.channels.bpsk import noise_deviation, symbols_to_bits
from nbldpc.codes.code import Code
from nbldpc.errors import InputError

QAM_ORDERS = (4, 16, 64, 256, 1024)


@dataclass(frozen=True)
class Qam:
    """Each point takes the next log2(order) bits of the word: first half on I, second half on Q.

    The axes are independent, so a word travels as a row of real samples, I and Q in turn. Random
    bits fill the last sample if the word does not.
    """

    order: int

    def __post_init__(self) -> None:
        if self.order not in QAM_ORDERS:
            raise InputError(f"the QAM order must be one of {QAM_ORDERS}, not {self.order}")

    @property
    def axis_bits(self) -> int:
        return self.order.bit_length() // 2

    @property
    def levels(self) -> Floats:
        """The amplitude of each label on an axis, at a mean energy of 1 a bit, as for BPSK.

        >>> (Qam(16).levels / Qam(16).levels[1]).round().tolist()
        [3.0, 1.0, -3.0, -1.0]
        """
        ranks = np.arange(1 << self.axis_bits)
        levels = np.empty(len(ranks))
        levels[ranks ^ (ranks >> 1)] = ranks[-1] - 2 * ranks
        return np.asarray(levels * np.sqrt(self.axis_bits / np.mean(levels**2)))

    def bit_llrs(self, code: Code, words: Ints, ebn0_db: float, rng: np.random.Generator) -> Floats:
        """The exact ln(P(0) / P(1)) of each bit of the (frames, n) words, after noise."""
        # The floor keeps LLRs finite; no quantiser reaches that far.
        weights = np.exp(-np.minimum(self._label_costs(code, words, ebn0_db, rng), 700))
        labels = symbols_to_bits(np.arange(len(weights))[:, None], self.axis_bits)
        llrs = [
            np.log(weights[bits == 0].sum(axis=0)) - np.log(weights[bits == 1].sum(axis=0))
            for bits in labels.T
        ]
        return np.stack(llrs, axis=-1).reshape(len(words), -1)[:, : code.n * code.field.m]

    def symbol_costs(
        self, code: Code, words: Ints, ebn0_db: float, rng: np.random.Generator
    ) -> Floats:
        """(frames, n, q) costs, -ln P less its minimum. They keep what bit LLRs lose."""
        self.require_whole_samples(code)
        labels = np.moveaxis(self._label_costs(code, words, ebn0_db, rng), 0, -1)
        samples = labels.reshape(len(words), code.n, -1, labels.shape[-1])
        costs = np.zeros((len(words), code.n, 1))
        for sample in np.moveaxis(samples, 2, 0):
            costs = (costs[..., :, None] + sample[..., None, :]).reshape(len(words), code.n, -1)
        return costs

    def require_whole_samples(self, code: Code) -> None:
        if code.field.m % self.axis_bits:
            raise InputError(
                f"symbol costs need each symbol to fill whole axes, but GF({code.q}) has "
                f"{code.field.m} bits a symbol and {self.order}-QAM {self.axis_bits} an axis"
            )

    def _label_costs(
        self, code: Code, words: Ints, ebn0_db: float, rng: np.random.Generator
    ) -> Floats:
        """Send the words; gives (labels, frames, samples) costs, the best label's being 0."""
        sigma, levels, width = noise_deviation(code, ebn0_db), self.levels, self.axis_bits
        bits = symbols_to_bits(words, code.field.m)
        filler = rng.integers(2, size=(len(words), -bits.shape[1] % width))
        groups = np.hstack([bits, filler]).reshape(len(words), -1, width)
        sent = levels[groups @ (1 << np.arange(width - 1, -1, -1))]
        received = sent + sigma * rng.standard_normal(sent.shape)
        costs = (received - levels[:, None, None]) ** 2 / (2 * sigma**2)
        return np.asarray(costs - costs.min(axis=0))
