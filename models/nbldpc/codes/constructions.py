"""The Class-I and Class-II quasi-cyclic constructions of Zhang and Parhi, Section II."""

import math
import random
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.codes.window import Window
from nbldpc.errors import InputError, require_range


@dataclass(frozen=True, eq=False, kw_only=True)
class Construction(Window):
    """A window of W that can be expanded into H."""

    def code(self, name: str) -> Code:
        """Disperse each alpha^e into a block whose row r has alpha^x in column x = e + r."""
        size = self.field.q - 1
        base = self.base_matrix()
        layers, blocks = np.nonzero(base)
        offsets = np.arange(size)
        lanes = (self.field.log[base[layers, blocks]][:, None] + offsets) % size
        rows = layers[:, None] * size + offsets
        columns = blocks[:, None] * size + lanes
        shape = (self.gamma * size, self.rho * size)
        coefficients = self.field.exp[lanes].ravel()
        return Code.from_edges(
            name, self.field, shape, rows.ravel(), columns.ravel(), coefficients, self
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class ClassOne(Construction):
    """W[i*n + k, j*n + l] = delta^(j-i) beta^k - beta^l, with q - 1 = c * n."""

    c: int

    def __post_init__(self) -> None:
        order = self.field.q - 1
        allowed = [c for c in range(1, order + 1) if order % c == 0 == math.gcd(c, order // c) - 1]
        if self.c not in allowed:
            raise InputError(
                f"c must split q-1 = {order} into coprime factors: one of {allowed}, not {self.c}"
            )

    @property
    def n(self) -> int:
        return (self.field.q - 1) // self.c

    def full_array(self) -> Ints:
        group, member = np.divmod(np.arange(self.field.q - 1), self.n)
        beta_exponent = self.c * member
        delta_exponent = self.n * (group[None, :] - group[:, None])
        products = self.field.power(delta_exponent + beta_exponent[:, None])
        return products ^ self.field.power(beta_exponent[None, :])


@dataclass(frozen=True, eq=False, kw_only=True)
class ClassTwo(Construction):
    """W[i*n + k, j*n + l] = (delta_i - delta_j) + (beta_k - beta_l), with n = 2^t.

    The subgroups are in the paper's order, or in a random one if `order_seed` is given.
    """

    t: int
    order_seed: int | None = None

    def __post_init__(self) -> None:
        require_range("t", self.t, 0, self.field.m)

    def elements(self) -> Ints:
        """delta_i + beta_k at index i*n + k."""
        betas, deltas = subgroup(range(self.t)), subgroup(range(self.t, self.field.m))
        if self.order_seed is not None:
            # random() is the one generator whose sequence Python promises to keep.
            rng = random.Random(self.order_seed)
            for members in (betas, deltas):
                members[1:] = sorted(members[1:], key=lambda _: rng.random())
        return np.bitwise_xor.outer(deltas, betas).ravel()

    def full_array(self) -> Ints:
        elements = self.elements()
        return np.bitwise_xor.outer(elements, elements)


def subgroup(exponents: range) -> list[int]:
    """Sums of powers of alpha in the paper's order: fewer terms first, then lower exponents.

    >>> subgroup(range(3))
    [0, 1, 2, 4, 3, 5, 6, 7]
    """
    return [
        sum(1 << exponent for exponent in terms)
        for count in range(len(exponents) + 1)
        for terms in combinations(exponents, count)
    ]


def index_matrix(t: int) -> Ints:
    """INDEX of equation (12) for n = 2^t: entry (i, j) is the index of beta_i + beta_j."""
    betas = subgroup(range(t))
    return np.asarray(np.argsort(betas)[np.bitwise_xor.outer(betas, betas)])
