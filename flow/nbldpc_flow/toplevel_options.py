"""The command-line option that picks one module of a configuration."""

import argparse

from nbldpc.config import DecoderConfig
from nbldpc.cores.registry import CORES
from nbldpc_flow.core_options import config_from


def add_toplevel_option(parser: argparse.ArgumentParser) -> None:
    parts = dict.fromkeys(name for core in CORES.values() for name in core.toplevels)
    text = f"decoder (default), encoder, or a part of the decoder: {', '.join(parts)}"
    parser.add_argument("--toplevel", default="decoder", metavar="MODULE", help=text)


def toplevel_from(arguments: argparse.Namespace) -> tuple[DecoderConfig, str]:
    """The configuration and the module. A module brings its core and network, if left out."""
    from nbldpc_flow.sim.toplevels import TOPLEVELS, implied_options

    toplevel = arguments.toplevel
    if f"shuffle_{toplevel}" in TOPLEVELS:
        toplevel = f"shuffle_{toplevel}"
    implied = dict(implied_options(toplevel))
    core = implied.pop("core", None)
    if core and not (arguments.core or arguments.partition or arguments.rule_given):
        arguments.core, arguments.rule = core, CORES[core].rules[0]
    for name, value in implied.items():
        setattr(arguments, name, getattr(arguments, name) or value)
    return config_from(arguments), toplevel
