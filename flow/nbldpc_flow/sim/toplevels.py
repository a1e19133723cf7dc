"""The modules that have a bench of their own, and their parameters within a configuration."""

from dataclasses import dataclass, replace

from nbldpc.config import DecoderConfig
from nbldpc.cores.design import Parameters
from nbldpc.cores.layer1.design import Layer1Design
from nbldpc.cores.layer1.networks import NETWORKS, Wiring
from nbldpc.errors import InputError
from nbldpc_flow.sim.runner import Outcome, simulate
from nbldpc_flow.sim.target import Target, decoder_target
from nbldpc_tb.job import Job

NETWORK_MODULES = {f"shuffle_{network}": network for network in NETWORKS}
TOPLEVELS = ("decoder", "cnu", "vnu", "global_shuffle", "local_shuffle", *NETWORK_MODULES)


@dataclass(frozen=True)
class _Unit:
    bench: str
    parameters: Parameters
    tests: str | None = None


def verify(job: Job, toplevel: str, simulator: str, waves: bool = False) -> Outcome:
    """Run the bench of a top level, sized as it is in the job's configuration."""
    config = job.config
    if toplevel == "decoder":
        benches = "nbldpc_tb.benches.decoder" + ",nbldpc_tb.benches.reload" * bool(
            config.room.codes
        )
        return simulate(decoder_target(config, waves), benches, job, simulator)
    unit = _unit(toplevel, config)
    job = replace(job, extras={"parameters": unit.parameters})
    target = Target(toplevel, unit.parameters, waves=waves)
    return simulate(target, f"nbldpc_tb.benches.{unit.bench}", job, simulator, unit.tests)


def _unit(toplevel: str, config: DecoderConfig) -> _Unit:
    if toplevel not in TOPLEVELS:
        raise InputError(f"the top level must be one of {', '.join(TOPLEVELS)}, not {toplevel!r}")
    if config.core == "trellis":
        raise InputError(f"the trellis core has no {toplevel}; its top level is decoder")
    top = config.parameters()
    if toplevel == "cnu":
        shared = {name: top[name] for name in ("M", "DEGREE", "RULE", "NM")}
        return _Unit("cnu", shared | {"WIDTH": top["MESSAGE_BITS"], "NODES": top["CNU_NODES"]})
    if toplevel == "vnu":
        return _Unit("vnu", {name: top[name] for name in ("M", "MESSAGE_BITS", "POSTERIOR_BITS")})
    if not isinstance(config.design, Layer1Design):
        raise InputError(f"{toplevel} is part of Layer-I, which {config.describe()} does not use")
    return _shuffle_unit(toplevel, config.design.schedule.wiring, config)


def _shuffle_unit(toplevel: str, wiring: Wiring, config: DecoderConfig) -> _Unit:
    top = config.parameters()
    if NETWORK_MODULES.get(toplevel, wiring.network) != wiring.network:
        raise InputError(f"{toplevel} is not part of the {wiring.network} network")
    if toplevel == "global_shuffle":
        parameters = wiring.global_parameters(config.arithmetic.message_bits)
        return _Unit("shuffle", parameters, "global_network")
    if toplevel == "shuffle_barrel":
        parameters = {"SLOTS": wiring.ports, "LANES": wiring.lanes, "WIDTH": top["MESSAGE_BITS"]}
        return _Unit("shuffle", parameters, "barrel_shifters")
    parameters = {
        "SLOTS": wiring.slots,
        "WIDTH": top["POSTERIOR_BITS"],
        **wiring.local_parameters(),
    }
    if toplevel == "local_shuffle":
        parameters = {"NETWORK": top["NETWORK"], "M": wiring.m, **parameters}
    else:
        parameters = {"LANES": wiring.lanes, **parameters}
    return _Unit("shuffle", parameters, "local_network")
