"""The arithmetic that suits a code, for settings that the user leaves out."""

from nbldpc.codes.code import Code
from nbldpc.rules.arithmetic import Arithmetic
from nbldpc.rules.registry import DEFAULT_RULE, rule_named


def default_arithmetic(code: Code, rule: str = DEFAULT_RULE) -> Arithmetic:
    """Settings for BPSK near the code's waterfall. `nbldpc tune` searches for better ones."""
    return rule_named(rule).defaults(code)
