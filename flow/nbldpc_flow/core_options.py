"""The command-line options that choose a core for a code."""

import argparse
from collections.abc import Sequence

from nbldpc import Code, default_arithmetic
from nbldpc.config import PARTITIONS, DecoderConfig, configure
from nbldpc.cores.design import Room
from nbldpc.cores.layer1.networks import NETWORKS
from nbldpc.cores.registry import CORES
from nbldpc.files.loading import load_code
from nbldpc.rules.arithmetic import RULES
from nbldpc_flow.arithmetic_options import add_arithmetic_options, arithmetic_flags, arithmetic_from
from nbldpc_flow.code_options import add_code_options, code_flags, code_from

_OWN_OPTIONS = {option.name: option for core in CORES.values() for option in core.own_options}
# Each is a keyword of `configure`, and None if left out.
_CHOICES = ("core", "preset", "partition", "network", "cnu_nodes", "beat_symbols", *_OWN_OPTIONS)
_LIMITS = ("max_layers", "max_blocks", "max_degree")


def add_config_options(parser: argparse.ArgumentParser, rules: Sequence[str] = RULES) -> None:
    """CODE, the arithmetic and the core."""
    add_code_options(parser)
    add_arithmetic_options(parser, rules)
    group = parser.add_argument_group("core", "Left out, each takes the best choice for the code.")
    group.add_argument("--partition", choices=PARTITIONS, help="the paper's word for these cores")
    group.add_argument("--network", choices=NETWORKS, help="the shuffle network of layer1")
    group.add_argument("--cnu-nodes", type=int, choices=(2, 4), help="elementary nodes in a CNU")
    for own in _OWN_OPTIONS.values():
        group.add_argument(_flag(own.name), type=own.kind, choices=own.choices, help=own.help)
    group = parser.add_argument_group("streams")
    group.add_argument("--beat-symbols", type=int, metavar="N", help="symbols in a beat")
    group.add_argument(
        "--overlap",
        action=argparse.BooleanOptionalAction,
        help="take in and put out frames while another is decoded",
    )
    group.add_argument(
        "--message-output", action="store_true", help="put out only the k message symbols"
    )
    group.add_argument(
        "--cost-input", action="store_true", help="take q costs a symbol in place of bit LLRs"
    )
    group = parser.add_argument_group(
        "room for other codes",
        "For flexible, benes and unified; each makes barrel reloadable. "
        "The list core takes --room-for, and holds all its codes at once.",
    )
    group.add_argument(
        "--reloadable", action="store_true", help="reloadable tables; the default network is barrel"
    )
    group.add_argument(
        "--room-for", action="append", default=[], metavar="CODE", help="may be given again"
    )
    for name, text in (
        ("layers", "room for N block rows (gamma)"),
        ("blocks", "N slots for block columns; a code may need more slots than its rho"),
        ("degree", "room for rows of degree N"),
    ):
        group.add_argument(f"--max-{name}", type=int, metavar="N", help=text)


def config_from(arguments: argparse.Namespace, code: Code | None = None) -> DecoderConfig:
    code = code or code_from(arguments)
    others = tuple(load_code(spec, polynomial=arguments.polynomial) for spec in arguments.room_for)
    chosen = vars(arguments)
    return configure(
        code,
        arithmetic_from(arguments, code),
        cost_input=arguments.cost_input,
        room=Room(others, *(chosen[limit] or 0 for limit in _LIMITS)),
        message_output=chosen.get("message_output", False),
        **{name: chosen[name] for name in (*_CHOICES, "overlap", "reloadable") if name in chosen},
    )


def config_flags(arguments: argparse.Namespace, config: DecoderConfig) -> list[str]:
    """The arguments that give this configuration again."""
    defaults = default_arithmetic(config.code, config.arithmetic.rule)
    flags = code_flags(arguments) + arithmetic_flags(config.arithmetic, defaults)
    for name in (*_CHOICES, *_LIMITS):
        if (value := getattr(arguments, name, None)) is not None:
            flags += [_flag(name), str(value)]
    if config.overlap is not None:
        flags.append("--overlap" if config.overlap else "--no-overlap")
    flags += [f"--room-for={spec}" for spec in arguments.room_for]
    flags += ["--reloadable"] * getattr(arguments, "reloadable", False)
    flags += ["--message-output"] * config.message_output
    return flags + ["--cost-input"] * config.cost_input


def parse_config(flags: Sequence[str]) -> DecoderConfig:
    """The configuration that these command-line arguments select."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    add_config_options(parser)
    return config_from(parser.parse_args(flags))


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
