"""Decode a file of channel LLRs, and print one word a line."""

import argparse
import json
from collections.abc import Iterable, Iterator

from nbldpc import Code, InputError
from nbldpc.arrays import Floats
from nbldpc.files.frames import format_symbols, read_costs, read_llrs
from nbldpc.rules.arithmetic import RULES
from nbldpc_flow.arithmetic_options import arithmetic_from
from nbldpc_flow.code_options import code_from
from nbldpc_flow.core_options import add_config_options, config_from
from nbldpc_flow.decoding import ENGINES, DecodedFrame, decode_in_model, decode_in_simulator
from nbldpc_flow.output import add_json_option, note
from nbldpc_flow.streams import add_output_option, checked_frames, write_lines

_FIXED_POINT = ("llr_bits", "llr_step", "message_bits", "posterior_bits", "nm", "scale", "offset")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_config_options(parser, rules=(*RULES, "sumproduct"))
    parser.add_argument("file", metavar="FILE", help="one frame a line; - is standard input")
    parser.add_argument("--engine", choices=ENGINES, default="model", help="default: model")
    parser.add_argument("--iterations", type=int, default=10, metavar="N", help="default: 10")
    parser.add_argument(
        "--no-early-stop",
        dest="early_stop",
        action="store_false",
        help="go on iterating after a codeword is found",
    )
    add_output_option(parser)
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> None:
    code = code_from(arguments)

    def read(path: str) -> Iterator[Floats]:
        if arguments.cost_input:
            return read_costs(path, code.n, code.q)
        return read_llrs(path, code.n, code.field.m)

    results = _decode(arguments, code, checked_frames(arguments.file, read))
    inputs = [arguments.code, arguments.codeword, arguments.file]
    write_lines(arguments.output, _lines(results, arguments.json), inputs)


def _decode(
    arguments: argparse.Namespace, code: Code, frames: Iterable[Floats]
) -> Iterator[DecodedFrame]:
    limits = arguments.iterations, arguments.early_stop
    if arguments.rule not in RULES:
        from nbldpc.fast import Floating

        if arguments.engine != "model" or arguments.partition or arguments.network:
            raise InputError(f"no core has the {arguments.rule} rule: it is in the model only")
        if given := [name for name in _FIXED_POINT if getattr(arguments, name) is not None]:
            raise InputError(f"{arguments.rule} is in floating point, and takes no {given[0]}")
        return decode_in_model(
            code, Floating(arguments.rule), frames, *limits, arguments.cost_input
        )
    if arguments.engine != "model":
        return decode_in_simulator(config_from(arguments, code), arguments.engine, frames, *limits)
    if arguments.partition or arguments.network:
        config_from(arguments, code)  # All cores agree, but one that cannot exist is a mistake.
    arithmetic = arithmetic_from(arguments, code)
    return decode_in_model(code, arithmetic, frames, *limits, arguments.cost_input)


def _lines(results: Iterable[DecodedFrame], as_json: bool) -> Iterator[str]:
    count = failures = 0
    for result in results:
        count, failures = count + 1, failures + (not result.valid)
        if not as_json:
            yield format_symbols(result.symbols)
            continue
        record = {
            "symbols": result.symbols.tolist(),
            "valid": result.valid,
            "iterations": result.iterations,
        }
        yield json.dumps(record if result.cycles is None else record | {"cycles": result.cycles})
    if failures and not as_json:
        note(f"{failures} of {count} frames did not decode to a codeword; --json shows which")
