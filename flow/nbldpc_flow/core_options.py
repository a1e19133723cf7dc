"""The command-line options that choose a core for a code."""

import argparse
from collections.abc import Sequence

from nbldpc import Code, default_arithmetic
from nbldpc.config import PARTITIONS, DecoderConfig, configure
from nbldpc.cores.layer1.networks import NETWORKS
from nbldpc.cores.layer1.scheduling import Room
from nbldpc.files.loading import load_code
from nbldpc.rules.arithmetic import RULES
from nbldpc_flow.arithmetic_options import add_arithmetic_options, arithmetic_flags, arithmetic_from
from nbldpc_flow.code_options import add_code_options, code_flags, code_from

_VALUED = ("partition", "network", "cnu_nodes", "max_layers", "max_blocks", "max_degree")


def add_config_options(parser: argparse.ArgumentParser, rules: Sequence[str] = RULES) -> None:
    """CODE, the arithmetic and the core."""
    add_code_options(parser)
    add_arithmetic_options(parser, rules)
    group = parser.add_argument_group("core", "Left out, each takes the best choice for the code.")
    group.add_argument("--partition", choices=PARTITIONS)
    group.add_argument("--network", choices=NETWORKS, help="the shuffle network of layer1")
    group.add_argument("--cnu-nodes", type=int, choices=(2, 4), help="elementary nodes in a CNU")
    group.add_argument(
        "--cost-input", action="store_true", help="take q costs a symbol in place of bit LLRs"
    )
    group = parser.add_argument_group("room in a reloadable network (flexible, benes, unified)")
    group.add_argument(
        "--room-for", action="append", default=[], metavar="CODE", help="may be given again"
    )
    for name, what in (("layers", "gamma"), ("blocks", "rho"), ("degree", "row degree")):
        group.add_argument(f"--max-{name}", type=int, metavar="N", help=f"the largest {what}")


def config_from(arguments: argparse.Namespace, code: Code | None = None) -> DecoderConfig:
    code = code or code_from(arguments)
    others = tuple(load_code(spec, polynomial=arguments.polynomial) for spec in arguments.room_for)
    limits = (arguments.max_layers, arguments.max_blocks, arguments.max_degree)
    return configure(
        code,
        arithmetic_from(arguments, code),
        partition=arguments.partition,
        network=arguments.network,
        cost_input=arguments.cost_input,
        cnu_nodes=arguments.cnu_nodes,
        room=Room(others, *(limit or 0 for limit in limits)),
    )


def config_flags(arguments: argparse.Namespace, config: DecoderConfig) -> list[str]:
    """The arguments that give this configuration again."""
    defaults = default_arithmetic(config.code, config.arithmetic.rule)
    flags = code_flags(arguments) + arithmetic_flags(config.arithmetic, defaults)
    for name in _VALUED:
        if (value := getattr(arguments, name)) is not None:
            flags += [f"--{name.replace('_', '-')}", str(value)]
    flags += [f"--room-for={spec}" for spec in arguments.room_for]
    return flags + ["--cost-input"] * config.cost_input


def parse_config(flags: Sequence[str]) -> DecoderConfig:
    """The configuration that these command-line arguments select."""
    parser = argparse.ArgumentParser(allow_abbrev=False)
    add_config_options(parser)
    return config_from(parser.parse_args(flags))
