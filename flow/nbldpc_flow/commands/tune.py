"""Search the LLR step, scaling, offset and word widths for a code, and print the options."""

import argparse
from dataclasses import asdict

from nbldpc import Arithmetic, InputError
from nbldpc_flow.arithmetic_options import add_arithmetic_options, arithmetic_flags, arithmetic_from
from nbldpc_flow.code_options import add_code_options, code_from
from nbldpc_flow.fer.options import add_simulation_options, at_least, fixed_point_given
from nbldpc_flow.output import add_json_option, note, print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_options(parser)
    add = parser.add_argument
    add("--ebn0", type=float, metavar="X", help="in dB (default: where the FER is about 3%%)")
    add("--frames", type=at_least(1), default=4096, metavar="N", help="a candidate (default: 4096)")
    text = "the loss that narrower words may cost (default: 0.05)"
    add("--tolerance", type=float, default=0.05, metavar="DB", help=text)
    add_simulation_options(parser)
    add_arithmetic_options(parser)
    add_json_option(parser)
    parser.epilog = "Arithmetic options that you give stay fixed; the search varies the others."


def run(arguments: argparse.Namespace) -> None:
    from tqdm import tqdm

    from nbldpc_flow.fer.counts import Point
    from nbldpc_flow.fer.runner import Limits, measure
    from nbldpc_flow.fer.simulation import Simulation
    from nbldpc_flow.fer.tuning import Search, find_waterfall
    from nbldpc_flow.fer.workers import open_workers

    if not 0 <= arguments.tolerance <= 10:
        raise InputError(f"--tolerance must be from 0 to 10 dB, not {arguments.tolerance}")
    code, frames = code_from(arguments), arguments.frames
    start = arithmetic_from(arguments, code)
    fixed = ["rule", *fixed_point_given(arguments)]

    def trial(
        arithmetic: Arithmetic, ebn0: float, limits: Limits, seed: int = arguments.seed
    ) -> Point:
        simulation = Simulation(code, arithmetic, arguments.iterations, seed, arguments.modulation)
        bar.update()
        return measure(simulation, ebn0, limits, workers)

    with (
        open_workers(arguments.jobs) as workers,
        tqdm(unit=" trials", leave=False, disable=None) as bar,
    ):
        ebn0 = find_waterfall(trial, start) if arguments.ebn0 is None else arguments.ebn0
        best, chosen = Search(trial, ebn0, frames, fixed).run(start, arguments.tolerance)
        # The search has favoured whatever was lucky on its own frames, so the report takes others.
        candidates = {"start": start, "widest": best, "chosen": chosen}
        errors = {
            arithmetic: trial(
                arithmetic, ebn0, Limits(frames, frames), arguments.seed + 1
            ).frame_errors
            for arithmetic in set(candidates.values())
        }

    note(f"Frame errors in {frames} fresh frames at {ebn0:g} dB:")
    for name, arithmetic in candidates.items():
        note(f"  {name:<7}{errors[arithmetic]:>6}  {' '.join(arithmetic_flags(arithmetic))}")
    options = " ".join(arithmetic_flags(chosen))
    if arguments.json:
        counts = {"ebn0": ebn0, "frames": frames, "frame_errors": errors[chosen]}
        print_json(
            {"options": options, **asdict(chosen), **counts, "start_frame_errors": errors[start]}
        )
    else:
        print(options)
