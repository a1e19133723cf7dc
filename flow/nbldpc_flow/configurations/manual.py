"""Rewrites the table of docs/configurations.md from the named configurations and their figures.

In a checkout: `python -m nbldpc_flow.configurations.manual [--measure [NAME...]]`.
"""

import argparse
import json
import re
import sys
from pathlib import Path
from typing import Any

from nbldpc.errors import InputError
from nbldpc.files.atomic import atomic_writer
from nbldpc_flow.cli import exit_status
from nbldpc_flow.configurations import Named, named, used_by
from nbldpc_flow.output import note
from nbldpc_flow.sim.runner import simulate
from nbldpc_flow.sim.target import decoder_target
from nbldpc_flow.synth.area import MEMORY_BIT_WEIGHT, measure_decoder
from nbldpc_tb.job import Job

PAGE, FIGURES = Path("docs/configurations.md"), Path("docs/configurations.json")
_COUNTS = {"cycles": "cycles an iteration", "gates": "gates", "memory_bits": "memory bits"}
_TABLE = re.compile(r"^\| name \|.*\n(?:\|.*\n)*", re.MULTILINE)
# No frame of a large code decodes here, so each runs to its limit.
_EBN0, _ITERATIONS = -5.0, 3


def table(figures: dict[str, Any]) -> str:
    rows = [["name", "code", "core", "network", "rule", *_COUNTS.values(), "area", "FER"]]
    for each in used_by("manual"):
        if each.name not in figures["hardware"]:
            raise InputError(f"{FIGURES} has no figures for {each.name}: --measure {each.name}")
        config, counts = each.config(), figures["hardware"][each.name]
        code, rule = config.code.name, config.arithmetic.rule
        network = f"`{config.network}`" if config.network else ""
        truncation = f" nm={config.arithmetic.nm}" if config.arithmetic.nm else ""
        rows.append(
            [
                *(f"`{each.name}`", f"`{code}`", config.definition.title, network, f"`{rule}`"),
                *(f"{counts[key]:,}" for key in _COUNTS),
                f"{(counts['gates'] + MEMORY_BIT_WEIGHT * counts['memory_bits']) / 1e6:.3f} M",
                figures["fer"].get(f"{code} {rule}{truncation}", ""),
            ]
        )
    head, *body = (f"| {' | '.join(row)} |\n" for row in rows)
    return "".join([head, "|---" * len(rows[0]) + "|\n", *body])


def with_table(page: str, figures: dict[str, Any]) -> str:
    if not _TABLE.search(page):
        raise InputError(f"{PAGE} has no table whose first column is `name`")
    return _TABLE.sub(lambda _: table(figures), page, count=1)


def measure(each: Named) -> dict[str, int]:
    note(f"measuring {each.name}")
    config = each.config()
    small = config.code.q <= 4  # Icarus builds at once, but is slow
    job = Job(config, 8 if small else 1, _EBN0, _ITERATIONS)
    bench, simulator = "nbldpc_tb.benches.decoder", "icarus" if small else "verilator"
    report = simulate(decoder_target(config), bench, job, simulator, "noisy_frames").report
    total = measure_decoder(config).total
    counts = report["cycles_per_iteration"], total.gates, total.memory_bits
    return dict(zip(_COUNTS, counts, strict=True))


def update(names: list[str]) -> None:
    figures = json.loads(FIGURES.read_text())
    for each in list(map(named, names)):
        figures["hardware"][each.name] = measure(each)
        with atomic_writer(FIGURES) as stream:
            stream.write(json.dumps(figures, indent=1) + "\n")
    page = with_table(PAGE.read_text(), figures)
    with atomic_writer(PAGE) as stream:
        stream.write(page)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    text = "simulate and synthesise these first (default: the whole table, which is slow)"
    parser.add_argument("--measure", nargs="*", metavar="NAME", help=text)
    chosen = parser.parse_args().measure
    wanted = [] if chosen is None else chosen or [each.name for each in used_by("manual")]
    sys.exit(exit_status(lambda: update(wanted)))
