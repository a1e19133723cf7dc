"""Describe a code, and say which cores and networks take it."""

import argparse

import numpy as np

from nbldpc import Code, default_arithmetic
from nbldpc.arrays import Ints
from nbldpc.config import configure, networks_for
from nbldpc.cores.design import UnsupportedError
from nbldpc_flow.code_options import add_code_options, code_from
from nbldpc_flow.code_summary import code_summary
from nbldpc_flow.output import add_json_option, print_json, print_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_options(parser)
    add_json_option(parser)


def run(arguments: argparse.Namespace) -> None:
    code = code_from(arguments)
    networks, default = networks_for(code), configure(code)
    facts = code_summary(code) | {
        "rank": code.n - code.k,
        "polynomial": f"{code.field.polynomial:#x}",
        "row_degrees": _distinct(code.row_degrees),
        "column_degrees": _distinct(code.column_degrees),
        "cores": ["layer1"] * bool(networks) + ["layer2"] + ["trellis"] * _trellis_takes(code),
        "networks": networks,
        "default_core": default.core,
        "default_network": default.network,
    }
    if arguments.json:
        print_json(facts)
    else:
        print_table([(name.replace("_", " "), _text(value)) for name, value in facts.items()])


def _distinct(degrees: Ints) -> list[int]:
    return [int(degree) for degree in np.unique(degrees)]


def _trellis_takes(code: Code) -> bool:
    try:
        configure(code, default_arithmetic(code, "trellis"))
    except UnsupportedError:
        return False
    return True


def _text(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value)) or "none"
    return "none" if value is None else str(value)
