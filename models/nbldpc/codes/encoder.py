"""Systematic encoding for any H, of full rank or not."""

from itertools import pairwise
from typing import Protocol

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.elimination import eliminate
from nbldpc.codes.field import Field, plain_elements
from nbldpc.errors import InputError


class SparseMatrix(Protocol):
    """What the encoder reads of a Code."""

    @property
    def n(self) -> int: ...

    @property
    def checks(self) -> int: ...

    @property
    def row_starts(self) -> Ints: ...

    @property
    def columns(self) -> Ints: ...

    @property
    def coefficients(self) -> Ints: ...


class Encoder:
    """Parity symbols come as late in the word as they can, each from the symbols before it."""

    def __init__(self, field: Field, code: SparseMatrix) -> None:
        entries = list(zip(code.columns.tolist(), code.coefficients.tolist(), strict=True))
        rows = (dict(entries[start:end]) for start, end in pairwise(code.row_starts))
        self._field = field
        self._n = code.n
        # (parity column, the columns that it depends on, their weights), first column first
        self.equations = list(eliminate(field, code.n, rows, code.checks))[::-1]
        parity_columns = [column for column, _, _ in self.equations]
        self.information_columns: Ints = np.setdiff1d(np.arange(self._n), parity_columns)

    def encode(self, information: Ints) -> Ints:
        """The codewords that carry `information` (..., k) in the information columns."""
        information = plain_elements(information, self._field, "the message")
        k, q = len(self.information_columns), self._field.q
        if information.shape[-1:] != (k,):
            raise InputError(f"a message must have {k} symbols, not shape {information.shape}")
        if information.dtype.kind not in "iu" or np.any((information < 0) | (information >= q)):
            raise InputError(f"message symbols must be integers from 0 to {q - 1}")
        words = np.zeros((*information.shape[:-1], self._n), dtype=np.uint8)
        words[..., self.information_columns] = information
        for column, sources, weights in self.equations:
            terms = self._field.multiply[weights, words.take(sources, axis=-1)]
            words[..., column] = np.bitwise_xor.reduce(terms, axis=-1)
        return words

    def random_codewords(self, count: int, rng: np.random.Generator) -> Ints:
        return self.encode(rng.integers(self._field.q, size=(count, len(self.information_columns))))
