"""Measure frame and bit error rates, bit-true to the cores."""

import argparse
import shlex
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from nbldpc import Arithmetic, Code, InputError
from nbldpc.channels.bpsk import noise_deviation
from nbldpc.files.atomic import atomic_writer
from nbldpc.rules.arithmetic import RULES, SCALE_UNIT
from nbldpc_flow.arithmetic_options import add_arithmetic_options, arithmetic_flags, arithmetic_from
from nbldpc_flow.code_options import add_code_options, code_files, code_flags, code_from
from nbldpc_flow.fer.options import add_simulation_options, at_least, fixed_point_given
from nbldpc_flow.output import add_json_option, note

if TYPE_CHECKING:
    from nbldpc.fast import Floating
    from nbldpc_flow.fer.results import Curve
    from nbldpc_flow.fer.simulation import Simulation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_options(parser)
    add = parser.add_argument
    add("--ebn0", type=float, nargs="+", action="extend", required=True, metavar="X", help="in dB")
    for name, default, text in (("frames", 10**6, "frames"), ("errors", 100, "frame errors")):
        text = f"end a point after this many {text} (default: {default})"
        add(f"--max-{name}", type=at_least(1), default=default, metavar="N", help=text)
    add_simulation_options(parser)
    add(
        "--demapper",
        choices=("bits", "symbols"),
        default="bits",
        help="QAM gives bit LLRs, as the cores take (default), or exact symbol costs",
    )
    add("--scheduler", metavar="ADDRESS", help="run the batches on this Dask cluster")
    add("--float", action="store_true", help="minmax or minsum without quantisation")
    add_arithmetic_options(parser, (*RULES, "sumproduct"))
    add_json_option(parser)
    add = parser.add_argument_group("output").add_argument
    add("--csv", action="store_true", help="print comma-separated values")
    add("--results", type=Path, metavar="FILE", help="keep the counts here, and resume from them")
    add("--save-failures", type=Path, metavar="FILE", help="write failing frames as an LLR file")
    add("--plot", type=Path, metavar="FILE", help="draw the curve: .svg, .png or .pdf")
    add("--label", default="", metavar="TEXT", help="the curve's name in plots")
    text = "results files to draw in the plot as well"
    add("--compare", type=Path, nargs="+", action="extend", default=[], metavar="FILE", help=text)


def run(arguments: argparse.Namespace) -> None:
    from nbldpc_flow.fer.results import Curve, read_curve
    from nbldpc_flow.fer.simulation import Simulation

    _check_outputs(arguments)
    others = [read_curve(path) for path in arguments.compare]
    code = code_from(arguments)
    for ebn0 in arguments.ebn0:
        noise_deviation(code, ebn0)  # Refuse a bad point now, not after hours on the others.
    simulation = Simulation(
        code,
        _arithmetic(arguments, code),
        arguments.iterations,
        arguments.seed,
        arguments.modulation,
        arguments.demapper,
    )
    curve = Curve(arguments.code, arguments.label, simulation.settings)
    if arguments.results:
        curve.save(arguments.results)
    settings = (f"{name}={value}" for name, value in curve.settings.items() if value is not None)
    note(f"{code.name}: ({code.n},{code.k}) over GF({code.q}); {' '.join(settings)}")
    if curve.other_releases:
        note(
            f"{arguments.results} has frames drawn with NumPy {', '.join(curve.other_releases)}, "
            f"and this is {np.__version__}. The counts still add up, but a frame's number may "
            "now give other noise, also for --save-failures."
        )
    try:
        _run_points(arguments, simulation, curve)
    finally:
        if arguments.save_failures and curve.points:
            _save_failures(arguments, simulation, curve)
    if arguments.plot:
        from nbldpc_flow.fer.plot import plot_curves

        plot_curves([curve, *others], arguments.plot)


def _check_outputs(arguments: argparse.Namespace) -> None:
    if arguments.json and arguments.csv:
        raise InputError("give --json or --csv, not both")
    if arguments.compare and not arguments.plot:
        raise InputError("--compare needs --plot")
    if arguments.save_failures and arguments.demapper == "symbols":
        raise InputError("--save-failures writes bit LLRs, so it needs --demapper bits")
    if arguments.plot:
        from nbldpc_flow.fer.plot import require_picture_name

        require_picture_name(arguments.plot)
    taken = {Path(path).resolve() for path in (*code_files(arguments), *arguments.compare)}
    for path in filter(None, (arguments.results, arguments.save_failures, arguments.plot)):
        if path.resolve() in taken:
            raise InputError(f"{path} is named twice, and would be overwritten")
        taken.add(path.resolve())
        if path.is_dir() or any(parent.is_file() for parent in path.parents):
            raise InputError(f"cannot write {path}: it is a folder, or lies under a file")


def _arithmetic(arguments: argparse.Namespace, code: Code) -> "Arithmetic | Floating":
    from nbldpc import default_arithmetic
    from nbldpc.fast import Floating

    if not arguments.float and arguments.rule != "sumproduct":
        return arithmetic_from(arguments, code)
    if arguments.core:
        raise InputError(f"the {arguments.core} core is in fixed point, so --float does not apply")
    for name in fixed_point_given(arguments):
        if name != "scale":
            raise InputError(f"--{name.replace('_', '-')} does not apply in floating point")
    scale = arguments.scale
    if scale is None:
        exact = arguments.rule == "sumproduct"
        scale = SCALE_UNIT if exact else default_arithmetic(code, arguments.rule).scale
    return Floating(arguments.rule, scale)


def _run_points(arguments: argparse.Namespace, simulation: "Simulation", curve: "Curve") -> None:
    from nbldpc_flow.fer.counts import Point
    from nbldpc_flow.fer.report import print_point
    from nbldpc_flow.fer.runner import Limits, advance, with_progress
    from nbldpc_flow.fer.workers import open_workers

    limits = Limits(arguments.max_frames, arguments.max_errors)
    style = "json" if arguments.json else "csv" if arguments.csv else "table"
    with open_workers(arguments.jobs, arguments.scheduler) as workers:
        for index, ebn0 in enumerate(dict.fromkeys(arguments.ebn0)):
            start = curve.points.get(ebn0, Point(ebn0))
            if start.frames:
                note(f"{ebn0:g} dB: {start.frames} frames come from {arguments.results}")
            for point in with_progress(advance(simulation, start, limits, workers), start, limits):
                curve.record(point)
                if arguments.results:
                    curve.save(arguments.results)
            print_point(curve.points[ebn0], style, first=index == 0)


def _save_failures(arguments: argparse.Namespace, simulation: "Simulation", curve: "Curve") -> None:
    points = [curve.points[ebn0] for ebn0 in dict.fromkeys(arguments.ebn0) if ebn0 in curve.points]
    with atomic_writer(arguments.save_failures) as stream:
        for point in points:
            for llrs in simulation.received(point.ebn0, point.failures):
                # Every digit, or a value near a quantiser's threshold could cross it.
                stream.write(" ".join(map(repr, llrs.tolist())) + "\n")
    saved = sum(len(point.failures) for point in points)
    errors = sum(point.frame_errors for point in points)
    note(f"Saved {saved} of {errors} failing frames in {arguments.save_failures}.")
    if saved and isinstance(arithmetic := simulation.decoder.arithmetic, Arithmetic):
        code, *code_options = code_flags(arguments)
        command = ["nbldpc", "decode", code, str(arguments.save_failures.absolute()), *code_options]
        command += [*arithmetic_flags(arithmetic), "--iterations", str(simulation.iterations)]
        command += ["--core", arguments.core] if arguments.core else []
        note(f"Replay them with: {shlex.join(command)} --engine verilator")
