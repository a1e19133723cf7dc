"""Command-line options that `fer`, `tune` and `bench` share."""

import argparse
import os
from collections.abc import Callable
from dataclasses import fields

from nbldpc import Arithmetic
from nbldpc.channels.qam import QAM_ORDERS
from nbldpc.rules.registry import RULES, rule_named

MODULATIONS = ("bpsk", *(f"qam{order}" for order in QAM_ORDERS))


def at_least(lowest: int) -> Callable[[str], int]:
    """An argparse type: a whole number, which may be written like 1e6."""

    def whole_number(text: str) -> int:
        number = int(text) if text.isdecimal() else float(text)
        if not (number >= lowest and number % 1 == 0):
            raise argparse.ArgumentTypeError(f"must be a whole number from {lowest}, not {text}")
        return int(number)

    return whole_number


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def add_simulation_options(parser: argparse.ArgumentParser, modulations: bool = True) -> None:
    parser.add_argument("--iterations", type=int, default=10, metavar="N", help="default: 10")
    if modulations:
        parser.add_argument(
            "--modulation", choices=MODULATIONS, default="bpsk", help="default: bpsk"
        )
    parser.add_argument("--seed", type=at_least(0), default=1, metavar="S", help="default: 1")
    parser.add_argument(
        "--jobs", type=at_least(1), metavar="N", help="batches at a time (default: one a core)"
    )


def fixed_point_given(arguments: argparse.Namespace) -> list[str]:
    """The settings of fixed-point arithmetic that the user gave, those of any rule's own too."""
    names = [field.name for field in fields(Arithmetic) if field.name != "rule"]
    names += [name for rule in RULES for name in rule_named(rule).own_settings]
    return [name for name in names if getattr(arguments, name, None) is not None]
