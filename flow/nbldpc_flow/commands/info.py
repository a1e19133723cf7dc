"""Describe a code, and say which cores and networks take it."""

import argparse

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.config import configure, networks_for
from nbldpc.cores.registry import CORES
from nbldpc_flow.advice import core_advice
from nbldpc_flow.code_options import add_code_options, code_from
from nbldpc_flow.code_summary import code_summary
from nbldpc_flow.output import add_json_option, print_json, print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_options(parser)
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> None:
    code = code_from(arguments)
    default = configure(code)
    refusals = {name: reason for name, core in CORES.items() if (reason := core.refusal(code))}
    facts = code_summary(code) | {
        "rank": code.n - code.k,
        "polynomial": f"{code.field.polynomial:#x}",
        "row_degrees": _distinct(code.row_degrees),
        "column_degrees": _distinct(code.column_degrees),
        "cores": [name for name in CORES if name not in refusals],
        "networks": networks_for(code),
        "default_core": default.core,
        "default_network": default.network,
    }
    if advice := core_advice(default):
        facts["advice"] = advice
    if arguments.json:
        print_json(facts | {"refusals": refusals, "message_columns": code.message_columns.tolist()})
        return
    facts |= {f"not {name}": reason for name, reason in refusals.items()}
    facts["message_columns"] = _runs(code.message_columns)
    print_table([(name.replace("_", " "), _text(value)) for name, value in facts.items()])


def _distinct(degrees: Ints) -> list[int]:
    return [int(degree) for degree in np.unique(degrees)]


def _runs(columns: Ints) -> list[str]:
    """Such as 0-5, 7, 9-10."""
    runs = np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1)
    return [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs if len(run)]


def _text(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value)) or "none"
    return "none" if value is None else str(value)
