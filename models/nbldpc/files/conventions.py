"""The ways in which a matrix file writes a field element."""

from dataclasses import dataclass

from nbldpc.arrays import Bools, Ints
from nbldpc.codes.field import Field
from nbldpc.errors import InputError


@dataclass(frozen=True)
class Convention:
    """The q - 1 non-zero elements, numbered from `lowest` by exponent or by integer value."""

    name: str
    by_exponent: bool
    lowest: int

    @property
    def absent(self) -> int:
        """What a dense file has where H is zero."""
        return self.lowest - 1

    def highest(self, q: int) -> int:
        return self.lowest + q - 2

    def outside(self, values: Ints, q: int) -> Bools:
        return (values < self.lowest) | (values > self.highest(q))

    def elements(self, values: Ints, field: Field) -> Ints:
        return field.exp[values - self.lowest] if self.by_exponent else values - self.lowest + 1

    def values(self, elements: Ints, field: Field) -> Ints:
        return (field.log[elements] if self.by_exponent else elements - 1) + self.lowest


CONVENTIONS = {
    convention.name: convention
    for convention in (
        Convention("exp", by_exponent=True, lowest=0),
        Convention("exp1", by_exponent=True, lowest=1),
        Convention("vec", by_exponent=False, lowest=1),
        Convention("vec-1", by_exponent=False, lowest=0),
    )
}


def convention_named(name: str) -> Convention:
    if name not in CONVENTIONS:
        raise InputError(f"coefficients must be one of {', '.join(CONVENTIONS)}, not {name!r}")
    return CONVENTIONS[name]


def by_likelihood(usual: str) -> list[Convention]:
    """All conventions: the usual one, then its twin that counts from elsewhere, then the rest."""
    first = CONVENTIONS[usual]
    return sorted(
        CONVENTIONS.values(),
        key=lambda other: (other.by_exponent != first.by_exponent, other.lowest != first.lowest),
    )
