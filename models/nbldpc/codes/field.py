"""GF(2^m) as look-up tables, taken from galois."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nbldpc.arrays import Ints
from nbldpc.errors import InputError

# Always passed to galois, whose own default for GF(64) is not the one in common use.
POLYNOMIALS = {4: 0x7, 8: 0xB, 16: 0x13, 32: 0x25, 64: 0x43, 128: 0x89, 256: 0x11D}


@dataclass(frozen=True, eq=False)
class Field:
    """GF(q). An element is its polynomial-basis integer, alpha is 2, and addition is xor.

    >>> int(finite_field(4).multiply[2, 3])
    1
    """

    q: int
    polynomial: int
    exp: Ints  # exp[e] is alpha^e, for e from 0 to q - 2
    log: Ints  # log[alpha^e] is e; log[0] is -1
    multiply: Ints  # multiply[a, b] is a * b
    inverse: Ints  # inverse[0] is 0

    @property
    def m(self) -> int:
        """Bits a symbol."""
        return self.q.bit_length() - 1

    def power(self, exponent: Ints | int) -> Ints:
        """alpha to any integer exponents."""
        return self.exp[np.mod(exponent, self.q - 1)]


def galois_field(values: object) -> Field | None:
    """The field of a galois array. None for any other values, and for GF(2), which is in all."""
    kind: Any = type(values)
    if not hasattr(kind, "irreducible_poly") or kind.order == 2:
        return None
    return finite_field(int(kind.order), int(kind.irreducible_poly))


def plain_elements(values: ArrayLike, field: Field, what: str) -> Ints:
    """As a NumPy array. The integers of a galois array mean other elements in another field."""
    own = galois_field(values)
    if own and own.polynomial != field.polynomial:
        raise InputError(
            f"{what} is a galois array over GF({own.q}) with polynomial {own.polynomial:#x}, but "
            f"the code's field is GF({field.q}) with {field.polynomial:#x}: make the code with "
            f"finite_field({own.q}, {own.polynomial:#x}), or the array with "
            f"galois.GF({field.q}, irreducible_poly={field.polynomial:#x})"
        )
    return np.asarray(values)


@cache
def finite_field(q: int, polynomial: int | None = None) -> Field:
    """GF(q) for q from 4 to 256, on a primitive polynomial (default: the usual one)."""
    if q not in POLYNOMIALS:
        raise InputError(f"q must be a power of two from 4 to 256, not {q}")
    if polynomial is None:
        return finite_field(q, POLYNOMIALS[q])
    if not q <= polynomial < 2 * q:
        degree = q.bit_length() - 1
        raise InputError(f"polynomial {polynomial:#x} must have degree {degree} for GF({q})")

    import galois  # Takes a second, which `--help` and usage errors need not wait for.

    # Pure Python is faster here than compiling galois's kernels for a few hundred products.
    binary = galois.GF(2, compile="python-calculate")
    modulus = galois.Poly.Int(polynomial, field=binary)
    if not modulus.is_primitive():
        raise InputError(f"polynomial {polynomial:#x} is not primitive over GF(2)")
    elements = galois.GF(
        q, irreducible_poly=modulus, primitive_element=2, verify=False, compile="python-calculate"
    )
    exp = np.array(elements(2) ** np.arange(q - 1), dtype=np.int64)
    log = np.full(q, -1)
    log[exp] = np.arange(q - 1)
    multiply = np.zeros((q, q), dtype=np.uint8)
    multiply[1:, 1:] = exp[(log[1:, None] + log[None, 1:]) % (q - 1)]
    inverse = np.concatenate([[0], exp[-log[1:] % (q - 1)]])
    return Field(q, polynomial, exp, log, multiply, inverse)
