"""Area and clock from the open tools."""

import argparse
from dataclasses import asdict
from pathlib import Path

from nbldpc import InputError
from nbldpc.config import DecoderConfig
from nbldpc.cores.registry import CORES
from nbldpc.errors import require_range
from nbldpc.rules.arithmetic import MAX_ITERATIONS
from nbldpc_flow.core_options import add_config_options, config_from
from nbldpc_flow.output import add_json_option
from nbldpc_flow.sim.target import Target
from nbldpc_flow.synth import report
from nbldpc_flow.synth.area import measure_top
from nbldpc_flow.synth.asic.measure import RAM_ACCESS, RAM_SETUP, Process, measure_chip
from nbldpc_flow.synth.asic.report import print_chip
from nbldpc_flow.synth.ecp5 import Goal, pack, place_and_route
from nbldpc_flow.synth.networks import BASELINE, compare_networks
from nbldpc_flow.toplevel_options import add_toplevel_option, toplevel_from

_ASIC_OPTIONS = ("liberty", "dont_use", "ram_access", "ram_setup", "iterations")
_ITERATIONS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_config_options(parser)
    add_toplevel_option(parser)
    add_json_option(parser)
    parser.add_argument(
        "--target",
        choices=("gates", "ecp5", "asic"),
        default="gates",
        help="count gates (the default), place and route on an FPGA, or time standard cells",
    )
    parser.add_argument(
        "--networks", action="store_true", help="compare the area of all networks that serve CODE"
    )
    parser.add_argument(
        "--no-share", action="store_true", help="with --networks: skip the rest of each decoder"
    )
    group = parser.add_argument_group("with --target ecp5")
    group.add_argument("--device", choices=("25k", "45k", "85k"), help=f"default: {Goal.device}")
    group.add_argument("--speed", type=int, choices=(6, 7, 8), help=f"grade; default: {Goal.speed}")
    group.add_argument("--freq", type=float, metavar="MHZ", help=f"to meet; default: {Goal.freq}")
    group.add_argument("--seed", type=int, metavar="S", help=f"of the placer; default: {Goal.seed}")
    group.add_argument(
        "--minutes", type=int, metavar="N", help=f"that nextpnr may take; default: {Goal.minutes}"
    )
    text = "only count LUTs, flip-flops and RAMs, which is much quicker"
    group.add_argument("--no-route", action="store_true", help=text)
    add = parser.add_argument_group("with --target asic").add_argument
    add("--liberty", type=Path, metavar="FILE", help="the cell library, as .lib or .lib.gz")
    add("--dont-use", action="append", metavar="PATTERN", help="cells to avoid; may be given again")
    for name, default, what in (
        ("access", RAM_ACCESS, "from the clock edge to a memory's data"),
        ("setup", RAM_SETUP, "by which a memory's inputs must lead the edge"),
    ):
        text = f"time {what}; default: {default} fan-out-of-four delays"
        add(f"--ram-{name}", type=float, metavar="NS", help=text)
    add("--iterations", type=int, metavar="N", help=f"for the throughput; default: {_ITERATIONS}")


def run(arguments: argparse.Namespace) -> None:
    given = {key: value for key in asdict(Goal()) if (value := getattr(arguments, key)) is not None}
    if given and arguments.target != "ecp5":
        raise InputError(f"--{next(iter(given))} needs --target ecp5")
    if arguments.no_route and arguments.target != "ecp5":
        raise InputError("--no-route needs --target ecp5")
    for name in _ASIC_OPTIONS:
        if getattr(arguments, name) is not None and arguments.target != "asic":
            raise InputError(f"--{name.replace('_', '-')} needs --target asic")
    if arguments.no_share and not arguments.networks:
        raise InputError("--no-share needs --networks")
    if arguments.networks:
        _run_networks(arguments)
    elif arguments.target == "ecp5":
        _run_ecp5(arguments, Goal(**given))
    elif arguments.target == "asic":
        _run_asic(arguments)
    else:
        config, target = _design(arguments)
        report.print_blocks(config, measure_top(config, target), arguments.json, target.toplevel)


def _design(arguments: argparse.Namespace) -> tuple[DecoderConfig, Target]:
    from nbldpc_flow.sim.toplevels import top_target

    config, toplevel = toplevel_from(arguments)
    return config, top_target(config, toplevel)


def _run_networks(arguments: argparse.Namespace) -> None:
    cores = [name for name, core in CORES.items() if core.takes("network")]
    for option, clashes in (
        (f"--target {arguments.target}", arguments.target != "gates"),
        ("--network", arguments.network),
        ("--toplevel", arguments.toplevel != "decoder"),
        (f"--partition {arguments.partition}", arguments.partition not in (None, *cores)),
        (f"--core {arguments.core}", arguments.core not in (None, *cores)),
        (f"--rule {arguments.rule}", all(arguments.rule not in CORES[c].rules for c in cores)),
    ):
        if clashes:
            raise InputError(f"--networks counts the gates of every Layer-I network: drop {option}")
    arguments.network = BASELINE
    costs = compare_networks(config_from(arguments), not arguments.no_share)
    report.print_networks(costs, arguments.json)


def _run_ecp5(arguments: argparse.Namespace, goal: Goal) -> None:
    if not 1 <= goal.freq <= 1000:
        raise InputError(f"--freq must be from 1 to 1000 MHz, not {goal.freq:g}")
    require_range("--seed", goal.seed, 1, 2**31 - 1)
    require_range("--minutes", goal.minutes, 1, 10_000)
    config, target = _design(arguments)
    fit = (pack if arguments.no_route else place_and_route)(target, goal)
    report.print_fit(config, goal, fit, arguments.json, target.toplevel)
    fit.check(goal)


def _run_asic(arguments: argparse.Namespace) -> None:
    if arguments.liberty is None:
        raise InputError("--target asic needs --liberty FILE, the Liberty file of a cell library")
    times = {"--ram-access": arguments.ram_access, "--ram-setup": arguments.ram_setup}
    for flag, time in times.items():
        if time is not None and not 0 <= time <= 100:
            raise InputError(f"{flag} must be from 0 to 100 ns, not {time:g}")
    iterations = _ITERATIONS if arguments.iterations is None else arguments.iterations
    require_range("--iterations", iterations, 0, MAX_ITERATIONS)
    config, target = _design(arguments)
    process = Process(arguments.liberty, tuple(arguments.dont_use or ()), *times.values())
    print_chip(config, measure_chip(target, process), target.toplevel, iterations, arguments.json)
