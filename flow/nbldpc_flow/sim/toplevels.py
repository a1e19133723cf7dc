"""The modules that can be a top level, sized as they are within a configuration."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from nbldpc.config import DecoderConfig
from nbldpc.cores.core import Top
from nbldpc.cores.layer1.tops import NETWORK_MODULES as NETWORK_MODULES
from nbldpc.cores.registry import CORES
from nbldpc.errors import InputError
from nbldpc_flow.sim.encoder import encoder_top
from nbldpc_flow.sim.runner import Outcome, simulate
from nbldpc_flow.sim.target import Target, decoder_top
from nbldpc_tb.job import Job

# The top levels of every core. Each core adds its own parts.
COMMON_TOPS: dict[str, Callable[[DecoderConfig], Top]] = {
    "decoder": decoder_top,
    "encoder": encoder_top,
}
_PARTS = {name: implied for core in CORES.values() for name, implied in core.toplevels.items()}
TOPLEVELS = (*COMMON_TOPS, *_PARTS)


def implied_options(toplevel: str) -> Mapping[str, str]:
    """What a configuration needs in order to have this module, such as its core or network."""
    owners = _owners(toplevel)
    return {**({"core": owners[0]} if len(owners) == 1 else {}), **_PARTS.get(toplevel, {})}


def top_of(config: DecoderConfig, toplevel: str) -> Top:
    if toplevel in COMMON_TOPS:
        return COMMON_TOPS[toplevel](config)
    if toplevel not in TOPLEVELS:
        raise InputError(f"the top level must be one of {', '.join(TOPLEVELS)}, not {toplevel!r}")
    if toplevel not in config.definition.toplevels:
        raise InputError(
            f"the {config.core} core has no {toplevel}, which is part of "
            f"{' and '.join(CORES[name].title for name in _owners(toplevel))}; "
            f"its top levels are {', '.join((*COMMON_TOPS, *config.definition.toplevels))}"
        )
    return config.definition.top(config, toplevel)


def top_target(config: DecoderConfig, toplevel: str, waves: bool = False) -> Target:
    """What to simulate, lint or synthesise."""
    return Target.of(toplevel, top_of(config, toplevel), waves)


def verify(job: Job, toplevel: str, simulator: str, waves: bool = False) -> Outcome:
    """Run the benches of a top level, sized as it is in the job's configuration."""
    top = top_of(job.config, toplevel)
    job = replace(job, extras=job.extras | {"parameters": top.parameters})
    return simulate(Target.of(toplevel, top, waves), bench_modules(top), job, simulator, top.tests)


def bench_modules(top: Top) -> str:
    return ",".join(f"nbldpc_tb.benches.{bench}" for bench in top.benches)


def _owners(toplevel: str) -> list[str]:
    return [name for name, core in CORES.items() if toplevel in core.toplevels]
