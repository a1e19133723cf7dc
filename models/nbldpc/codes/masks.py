"""Masks: 0/1 matrices that zero blocks of W."""

import random

import numpy as np

from nbldpc.arrays import Bools, Ints
from nbldpc.errors import InputError


def circulant_mask(*first_rows: str) -> Ints:
    """Square circulants side by side; each row is the one above it, shifted right."""
    firsts = [[int(digit) for digit in row] for row in first_rows]
    return np.hstack([[np.roll(first, shift) for shift in range(len(first))] for first in firsts])


def search_regular_mask(allowed: Bools, column_degree: int, seed: int, swaps: int = 20_000) -> Ints:
    """A regular mask inside `allowed` with few 4-cycles, by seeded hill climbing on edge swaps."""
    layers, blocks = allowed.shape
    if blocks * column_degree % layers or column_degree > layers:
        raise InputError(f"no {layers} x {blocks} mask is regular at column degree {column_degree}")
    rng = random.Random(seed)
    columns = np.repeat(np.arange(blocks), column_degree)
    rows = np.arange(len(columns)) % layers

    def mask_of(rows: Ints) -> Ints:
        mask = np.zeros(allowed.shape, dtype=np.int64)
        np.add.at(mask, (rows, columns), 1)
        return mask

    def faults(rows: Ints) -> tuple[int, int]:
        mask = mask_of(rows)
        shared = np.triu(mask @ mask.T, 1)
        return int((mask > allowed).sum()), int((shared * (shared - 1)).sum())

    best = faults(rows)
    for _ in range(swaps):
        pair = [int(rng.random() * len(rows)) for _ in range(2)]
        trial = rows.copy()
        trial[pair] = rows[pair[::-1]]
        if (score := faults(trial)) <= best:
            rows, best = trial, score
    if best[0]:
        raise InputError(f"the search with seed {seed} found no mask on the allowed blocks")
    return mask_of(rows)
