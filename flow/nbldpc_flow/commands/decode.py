"""Decode a file of channel LLRs, and print one word or its message a line."""

import argparse
import json
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from nbldpc import Arithmetic, Code, InputError
from nbldpc.arrays import Floats
from nbldpc.files.frame_forms import FORMS, read_frames
from nbldpc.files.frames import format_symbols
from nbldpc.rules.arithmetic import RULES
from nbldpc_flow.arithmetic_options import arithmetic_from
from nbldpc_flow.code_options import code_files, code_from
from nbldpc_flow.core_options import add_config_options, config_from
from nbldpc_flow.decoding import ENGINES, DecodedFrame, decode_in_model, decode_in_simulator
from nbldpc_flow.fer.options import fixed_point_given
from nbldpc_flow.output import add_json_option, note
from nbldpc_flow.receiving.reading import Reading
from nbldpc_flow.receiving.receiver import only_messages, receive, with_messages
from nbldpc_flow.receiving.trials import Trials
from nbldpc_flow.streams import add_output_option, checked_frames, write_lines

if TYPE_CHECKING:
    from nbldpc.fast import Floating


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
    parser.add_argument("--message", action="store_true", help="print only the message symbols")
    add = parser.add_argument_group("reading FILE").add_argument
    add(
        "--input",
        choices=FORMS,
        default="llr",
        help="what the values are: ln(P(0)/P(1)) (default); bits; bits in hexadecimal; "
        "soft bytes from 0 (a sure 0) to 255 (a sure 1); or P(1)",
    )
    add("--negate", action="store_true", help="the values have the roles of 0 and 1 swapped")
    text = "multiply the LLRs by X; auto finds X and prints it (default: 1; auto for bytes)"
    add("--llr-scale", metavar="X|auto", help=text)
    add_output_option(parser)
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> None:
    code = code_from(arguments)
    arithmetic, cost_input = _arithmetic(arguments, code), arguments.cost_input
    limits = arguments.iterations, arguments.early_stop

    def decode(frames: Iterable[Floats]) -> Iterator[DecodedFrame]:
        if arguments.engine == "model":
            return decode_in_model(code, arithmetic, frames, *limits, cost_input)
        return decode_in_simulator(config_from(arguments, code), arguments.engine, frames, *limits)

    read = partial(read_frames, code, form=arguments.input, cost_input=cost_input)
    results = receive(
        checked_frames(arguments.file, read),
        decode,
        Trials(code, arithmetic, arguments.iterations),
        Reading(arguments.input, arguments.negate, cost_input=cost_input),
        arguments.llr_scale,
        note,
    )
    if arguments.message_output or (arguments.message and not arguments.json):
        results = only_messages(code, results)
    if arguments.json:
        lines: Iterable[str] = map(_record, with_messages(code, results, note))
    else:
        lines = _lines(results)
    write_lines(arguments.output, lines, [*code_files(arguments), arguments.file])


def _arithmetic(arguments: argparse.Namespace, code: Code) -> "Arithmetic | Floating":
    names_core = arguments.core or arguments.partition or arguments.network
    if arguments.rule in RULES:
        if names_core:  # All cores agree, but one that cannot exist is a mistake.
            return config_from(arguments, code).arithmetic
        return arithmetic_from(arguments, code)

    from nbldpc.fast import Floating

    if arguments.engine != "model" or names_core:
        raise InputError(f"no core has the {arguments.rule} rule: it is in the model only")
    if given := fixed_point_given(arguments):
        raise InputError(f"{arguments.rule} is in floating point, and takes no {given[0]}")
    return Floating(arguments.rule)


def _record(result: DecodedFrame) -> str:
    record = {
        "symbols": result.symbols.tolist(),
        "message": None if result.message is None else result.message.tolist(),
        "valid": result.valid,
        "iterations": result.iterations,
    }
    if result.cycles is not None:
        record["cycles"] = result.cycles
    if result.llr_scale != 1:
        record["llr_scale"] = result.llr_scale
    return json.dumps(record)


def _lines(results: Iterable[DecodedFrame]) -> Iterator[str]:
    count = failures = 0
    for result in results:
        count, failures = count + 1, failures + (not result.valid)
        yield format_symbols(result.symbols)
    if failures:
        note(f"{failures} of {count} frames did not decode to a codeword; --json shows which")
