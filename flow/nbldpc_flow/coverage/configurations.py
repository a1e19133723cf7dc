"""The simulations behind line, toggle and functional coverage."""

from dataclasses import replace
from typing import NamedTuple

from nbldpc.config import DecoderConfig
from nbldpc_flow.configurations import Named, used_by
from nbldpc_flow.coverage.permutations import sampled_design
from nbldpc_flow.generation.verilog import tables_inside
from nbldpc_flow.sim.target import Target, decoder_target
from nbldpc_flow.sim.toplevels import bench_modules, top_of

_ENCODER_BENCH = "nbldpc_tb.benches.coverage_encoder"


class Run(NamedTuple):
    purpose: str
    config: DecoderConfig
    target: Target
    bench: str


def rtl_runs() -> list[Run]:
    """Small configurations that between them elaborate all of the RTL."""
    return [_run(each) for each in used_by("coverage")]


def _run(each: Named) -> Run:
    config = each.config()
    if each.covers == "decoder":
        return Run(each.name, config, decoder_target(config), _decoder_benches(config))
    if each.covers == "tables-inside":
        return Run(each.name, config, _with_tables_inside(config), _decoder_benches(config))
    if each.covers == "networks":
        return Run(each.name, config, *sampled_design(config, "network"))
    top = top_of(config, each.covers)
    benches = bench_modules(top) + f",{_ENCODER_BENCH}" * (each.covers == "encoder")
    return Run(each.name, config, Target.of(each.covers, top), benches)


def _decoder_benches(config: DecoderConfig) -> str:
    other_codes = "several_codes" if len(config.codes) > 1 else "reload"
    return f"nbldpc_tb.benches.coverage_functional,nbldpc_tb.benches.{other_codes}"


def _with_tables_inside(config: DecoderConfig) -> Target:
    """`decoder` as a generated core has it."""
    target = decoder_target(config)
    return replace(target, parameters={**target.parameters, **tables_inside(config)}, files={})
