"""Write a ready core, with a self-checking bench, for your own flow."""

import argparse
import shlex

from nbldpc_flow.advice import core_advice
from nbldpc_flow.api import generate
from nbldpc_flow.core_options import add_config_options, config_from
from nbldpc_flow.output import note


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_config_options(parser)
    parser.add_argument("-o", "--output", required=True, metavar="DIR")
    parser.add_argument(
        "--name", default="nbldpc", help="the top module is NAME_decoder (default: nbldpc)"
    )
    parser.add_argument(
        "--prefix",
        default="",
        metavar="TEXT",
        help="put this before the name of every module beneath the top",
    )
    parser.add_argument(
        "--iterations",
        type=int,
        metavar="N",
        help="fix the iteration limit, for a source without TUSER (default: each frame sets it)",
    )
    parser.add_argument(
        "--no-early-stop",
        action="store_true",
        help="with --iterations: run them all, even past a codeword",
    )
    parser.add_argument(
        "--encoder", action="store_true", help="add NAME_encoder, for the same codes"
    )
    parser.add_argument(
        "--c-model", action="store_true", help="add c/, a bit-true C library; for the list core"
    )
    parser.add_argument(
        "--frames", type=int, default=3, metavar="N", help="test frames for the bench (default: 3)"
    )
    parser.add_argument("--seed", type=int, default=1, metavar="S", help="of those (default: 1)")
    parser.add_argument(
        "--force", action="store_true", help="overwrite files that are not as nbldpc wrote them"
    )


def run(arguments: argparse.Namespace) -> None:
    config = config_from(arguments)
    top = generate(
        config,
        arguments.output,
        name=arguments.name,
        frames=arguments.frames,
        seed=arguments.seed,
        force=arguments.force,
        prefix=arguments.prefix,
        iterations=arguments.iterations,
        early_stop=not arguments.no_early_stop,
        encoder=arguments.encoder,
        c_model=arguments.c_model,
    )
    print(top)
    check = ["make", "-C", str(top.parent), "verilator"]
    note(f"wrote a core for {config.describe()}; to check it: {shlex.join(check)}")
    if not (arguments.core or arguments.partition) and (advice := core_advice(config)):
        note(advice)
