"""The command-line options that set a decoder's arithmetic."""

import argparse
from collections.abc import Sequence
from dataclasses import replace

from nbldpc import Arithmetic, Code, default_arithmetic
from nbldpc.rules.arithmetic import RULES

_SETTINGS = {
    "llr_bits": (int, "bits of a quantised channel LLR"),
    "llr_step": (float, "the LLR that one quantisation step stands for"),
    "message_bits": (int, "bits of a message to or from a check"),
    "posterior_bits": (int, "bits of a posterior cost"),
    "nm": (int, "keep only this many best entries of each message into a check"),
    "scale": (int, "scale check messages by this many sixteenths"),
    "offset": (int, "subtract this from check messages after scaling"),
}


def add_arithmetic_options(parser: argparse.ArgumentParser, rules: Sequence[str] = RULES) -> None:
    group = parser.add_argument_group("arithmetic", "Left out, each suits the code and the rule.")
    group.add_argument("--rule", choices=rules, default="minmax", help="default: minmax")
    for name, (kind, text) in _SETTINGS.items():
        group.add_argument(_flag(name), type=kind, metavar="N" if kind is int else "X", help=text)


def arithmetic_from(arguments: argparse.Namespace, code: Code) -> Arithmetic:
    given = {name: value for name in _SETTINGS if (value := getattr(arguments, name)) is not None}
    if "message_bits" in given:
        given.setdefault("posterior_bits", given["message_bits"] + 2)
    return replace(default_arithmetic(code, arguments.rule), **given)


def arithmetic_flags(arithmetic: Arithmetic, defaults: Arithmetic | None = None) -> list[str]:
    """The options that select this arithmetic; only the rule if it equals `defaults`."""
    flags = ["--rule", arithmetic.rule]
    for name in _SETTINGS:
        if arithmetic != defaults and (value := getattr(arithmetic, name)) is not None:
            flags += [_flag(name), str(value)]
    return flags


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
