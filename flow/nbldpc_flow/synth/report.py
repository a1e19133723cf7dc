"""Prints what synthesis found."""

from nbldpc.config import DecoderConfig
from nbldpc_flow.output import print_json, print_table
from nbldpc_flow.synth.area import MEMORY_BIT_WEIGHT, Measurement
from nbldpc_flow.synth.blocks import ORDER
from nbldpc_flow.synth.ecp5 import Fit, Goal
from nbldpc_flow.synth.gates import WEIGHTS_IN_WORDS
from nbldpc_flow.synth.networks import NetworkCost


def _identity(config: DecoderConfig) -> dict[str, object]:
    """The fields with which every JSON record starts."""
    return {
        "code": config.code.name,
        "core": config.core,
        "network": config.network,
        "rule": config.arithmetic.rule,
    }


def _title(config: DecoderConfig, toplevel: str) -> str:
    return config.describe() if toplevel == "decoder" else f"{toplevel} of {config.describe()}"


def print_blocks(
    config: DecoderConfig, measurement: Measurement, as_json: bool, toplevel: str = "decoder"
) -> None:
    total = measurement.total
    order = dict.fromkeys([*ORDER, *measurement.blocks])
    areas = {name: measurement.blocks[name] for name in order if name in measurement.blocks}
    areas["total"] = total
    if as_json:
        for name, area in areas.items():
            keys = ("gates", "flip_flops", "memory_bits", "area", "depth")
            figures = {key: getattr(area, key) for key in keys}
            print_json(_identity(config) | {"toplevel": toplevel, "block": name} | figures)
        return
    print(_title(config, toplevel))
    rows = [["block", "gates", "share", "flip-flops", "memory bits", "depth"]]
    for name, area in areas.items():
        share = f"{area.gates / total.gates:.1%}" if total.gates else "-"
        counts = (f"{area.flip_flops:,}", f"{area.memory_bits:,}", str(area.depth))
        rows.append([name, f"{area.gates:,}", share, *counts])
    print_table(rows)
    print(f"\nArea: {total.area:,} gates, counting {MEMORY_BIT_WEIGHT} for each memory bit.")
    print(f"No latches.\n{WEIGHTS_IN_WORDS}")
    print("A block's depth is its own gate levels. The total's follows paths across blocks.")


def print_networks(costs: list[NetworkCost], as_json: bool) -> None:
    """The first is the baseline. A negative saving is a loss."""
    baseline = costs[0]
    headings = ("network", "slots", "local", "global", "gates", "saved", "table bits", "decoder")
    rows: list[list[object]] = [[*headings, "share"]]
    for cost in costs:
        # With a single layer the baseline's shifters never move, and it is all wires.
        saving = 1 - cost.gates / baseline.gates if baseline.gates else None
        share = cost.gates / cost.decoder_gates
        if as_json:
            keys = ("slots", "local_gates", "global_gates", "gates", "table_bits", "decoder_gates")
            figures = {key: getattr(cost, key) for key in keys}
            print_json(_identity(cost.config) | figures | {"saving": saving, "share": share})
        rows.append(
            [
                cost.config.network,
                *(f"{n:,}" for n in (cost.slots, cost.local_gates, cost.global_gates, cost.gates)),
                "-" if cost is baseline or saving is None else f"{saving:.1%}",
                f"{cost.table_bits:,}",
                f"{cost.decoder_gates:,}",
                f"{share:.1%}",
            ]
        )
    if not as_json:
        print(baseline.config.code.name)
        print_table(rows)
        print(f"\n{WEIGHTS_IN_WORDS}")
        print("Saved: gates of both networks, against barrel. Share: of the whole decoder's gates.")


def print_fit(
    config: DecoderConfig, goal: Goal, fit: Fit, as_json: bool, toplevel: str = "decoder"
) -> None:
    if as_json:
        used = {name: count for name, (count, _) in fit.resources.items()}
        clocks = {"clock_mhz": fit.clock, "target_mhz": goal.freq}
        run = {"toplevel": toplevel, "part": goal.part, "seed": goal.seed}
        print_json(_identity(config) | run | used | clocks)
        return
    print(f"{_title(config, toplevel)} on an {goal.part}, out of context")
    labels = {"luts": "LUT4s", "flip_flops": "flip-flops", "block_rams": "block RAMs"}
    rows = [
        [labels.get(name, name), f"{used:,} of {available:,}", f"{used / available:.0%}"]
        for name, (used, available) in fit.resources.items()
    ]
    if fit.clock is not None:
        rows.append(["routed clock", f"{fit.clock:.2f} MHz", f"target {goal.freq:g} MHz"])
    print_table(rows)
