"""Decoders without quantisation, as yardsticks for the fixed-point ones."""

from dataclasses import dataclass

from nbldpc.errors import InputError, require_range
from nbldpc.rules.arithmetic import SCALE_UNIT

FLOATING_RULES = ("minmax", "minsum", "sumproduct")


@dataclass(frozen=True)
class Floating:
    """Takes the place of an Arithmetic: the same layered schedule on real numbers."""

    rule: str = "sumproduct"
    scale: int = SCALE_UNIT  # check messages are multiplied by scale / 16, without rounding

    def __post_init__(self) -> None:
        if self.rule not in FLOATING_RULES:
            raise InputError(
                f"in floating point the rule must be one of {', '.join(FLOATING_RULES)}, "
                f"not {self.rule!r}"
            )
        require_range("scale (in sixteenths)", self.scale, 1, SCALE_UNIT)
        if self.rule == "sumproduct" and self.scale != SCALE_UNIT:
            raise InputError("sumproduct is exact, and takes no scale")
