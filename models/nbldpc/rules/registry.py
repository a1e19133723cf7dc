"""The rules by name. A new rule is a module that defines a `Rule`, and a line here."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING

from nbldpc.errors import InputError

if TYPE_CHECKING:
    from nbldpc.rules.rule import Rule

# Paths and not objects, because every rule imports `Arithmetic`, which checks its name here.
# The order is that of the RTL's RULE parameter.
_PATHS = {
    "minmax": "nbldpc.rules.forward_backward:MIN_MAX",
    "minsum": "nbldpc.rules.forward_backward:MIN_SUM",
    "trellis": "nbldpc.rules.trellis:TRELLIS",
    "ems": "nbldpc.rules.ems:EMS",
    "coarse": "nbldpc.rules.coarse:COARSE",
}
RULES = tuple(_PATHS)
DEFAULT_RULE = RULES[0]


def rule_named(name: str) -> "Rule":
    if name not in _PATHS:
        raise InputError(f"rule must be one of {', '.join(RULES)}, not {name!r}")
    rule: Rule = resolve_name(_PATHS[name])
    return rule
