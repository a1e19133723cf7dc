"""The command-line options that set a decoder's arithmetic."""

import argparse
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from nbldpc import Arithmetic, Code, InputError, default_arithmetic
from nbldpc.cores.design import UnsupportedError
from nbldpc.cores.registry import CORES, PRESETS, preset_choice, require_rule
from nbldpc.rules.registry import DEFAULT_RULE, RULES, rule_named

_SETTINGS = {
    "llr_bits": (int, "bits of a quantised channel LLR"),
    "llr_step": (float, "the LLR that one quantisation step stands for"),
    "message_bits": (int, "bits of a message to or from a check"),
    "posterior_bits": (int, "bits of a posterior cost"),
    "nm": (int, "keep only this many best entries of each message into a check"),
    "scale": (int, "scale check messages by this many sixteenths"),
    "offset": (
        int,
        "subtract this from check messages after scaling; ems adds it to unlisted symbols",
    ),
    **{name: (int, text) for rule in RULES for name, text in rule_named(rule).own_settings.items()},
}
PRESET_HELP = (
    "fast for the trellis core; small or fast for the list core, which it brings by default"
)


class _CoreOrRule(argparse.Action):
    """Whichever comes first, `rule` ends as the one given, or else as that of preset or core."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        setattr(namespace, self.dest, values)
        namespace.rule_given |= self.dest == "rule"
        namespace.core_given |= self.dest == "core"
        rule = namespace.rule if namespace.rule_given else None
        try:
            if namespace.preset is not None:
                core = namespace.core if namespace.core_given else None
                # A later --core may still give the preset another meaning.
                namespace.core, namespace.rule = preset_choice(namespace.preset, core, rule)
            elif namespace.core is not None:
                namespace.rule = rule or CORES[namespace.core].rules[0]
                require_rule(CORES[namespace.core], namespace.rule)
        except InputError as error:
            parser.exit(2, f"nbldpc: {error}\n")


def add_arithmetic_options(
    parser: argparse.ArgumentParser, rules: Sequence[str] = RULES, with_core: bool = True
) -> None:
    """--core is among them, because a core brings its rule."""
    parser.set_defaults(core=None, preset=None, core_given=False, rule_given=False)
    if with_core:
        text = "default: the first that has the rule and takes the code"
        parser.add_argument("--core", choices=tuple(CORES), action=_CoreOrRule, help=text)
        parser.add_argument("--preset", choices=PRESETS, action=_CoreOrRule, help=PRESET_HELP)
    group = parser.add_argument_group("arithmetic", "Left out, each suits the code and the rule.")
    text = f"default: {DEFAULT_RULE}" + ", or the core's own" * with_core
    group.add_argument("--rule", choices=rules, default=DEFAULT_RULE, action=_CoreOrRule, help=text)
    for name, (kind, text) in _SETTINGS.items():
        group.add_argument(_flag(name), type=kind, metavar="N" if kind is int else "X", help=text)


def arithmetic_from(arguments: argparse.Namespace, code: Code) -> Arithmetic:
    chosen = vars(arguments)
    if (core := chosen.get("core")) and (reason := CORES[core].refusal(code)):
        raise UnsupportedError(f"--core {core} cannot take {code.name}: {reason}")
    defaults = default_arithmetic(code, arguments.rule)
    given = {name: value for name in _SETTINGS if (value := chosen.get(name)) is not None}
    if foreign := sorted(given.keys() - {field.name for field in fields(defaults)}):
        raise InputError(f"{_flag(foreign[0])} does not apply to the {arguments.rule} rule")
    if "message_bits" in given:
        given.setdefault("posterior_bits", given["message_bits"] + 2)
    return replace(defaults, **given)


def arithmetic_flags(arithmetic: Arithmetic, defaults: Arithmetic | None = None) -> list[str]:
    """The options that select this arithmetic; only the rule if it equals `defaults`."""
    flags = ["--rule", arithmetic.rule]
    for name in _SETTINGS:
        if arithmetic != defaults and (value := getattr(arithmetic, name, None)) is not None:
            flags += [_flag(name), str(value)]
    return flags


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
