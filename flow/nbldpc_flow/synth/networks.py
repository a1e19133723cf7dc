"""The cost of every network that serves a code, beside that of `barrel`."""

from dataclasses import dataclass

from nbldpc.config import DecoderConfig, configure, networks_for
from nbldpc.cores.layer1.design import layer1_design
from nbldpc.cores.layer1.networks import NETWORKS, Wiring
from nbldpc_flow.output import note
from nbldpc_flow.synth.area import Meter, constant_controls, measure_decoder
from nbldpc_flow.synth.blocks import GLOBAL_NETWORK, LOCAL_NETWORK
from nbldpc_flow.synth.units import Unit

BASELINE = "barrel"
_NETWORKS = (LOCAL_NETWORK, GLOBAL_NETWORK)


@dataclass(frozen=True)
class NetworkCost:
    config: DecoderConfig
    slots: int
    local_gates: int
    global_gates: int
    table_bits: int  # of one copy of the tables that set the networks
    decoder_gates: int

    @property
    def gates(self) -> int:
        return self.local_gates + self.global_gates


def compare_networks(baseline: DecoderConfig) -> list[NetworkCost]:
    """`baseline` first, then the same core with each other network."""
    default = _with_network(baseline, None)
    # Outside its networks, a decoder's gates follow from its slots and ports. So one decoder of
    # each shape is enough, and the default one is the likeliest to be in the cache.
    rest: dict[tuple[int, int], int] = {}
    costs = {}
    for network in dict.fromkeys([default.network, *networks_for(baseline.code)]):
        config = _with_network(baseline, network)
        design = layer1_design(config.design)
        note(config.describe())
        wiring, tables = design.schedule.wiring, design.tables()
        shape = (wiring.slots, wiring.ports)
        if shape not in rest:
            areas = measure_decoder(config).blocks
            rest[shape] = sum(area.gates for name, area in areas.items() if name not in _NETWORKS)
        local, across = _network_gates(config, wiring)
        bits = sum(entry.width for name in ("layer", "tap") for entry in tables.get(name, ()))
        whole = rest[shape] + local + across
        costs[network] = NetworkCost(config, wiring.slots, local, across, bits, whole)
    return [costs[network] for network in NETWORKS if network in costs]


def _with_network(config: DecoderConfig, network: str | None) -> DecoderConfig:
    return configure(
        config.code,
        config.arithmetic,
        network=network,
        cost_input=config.cost_input,
        cnu_nodes=config.cnu_nodes,
    )


def _network_gates(config: DecoderConfig, wiring: Wiring) -> tuple[int, int]:
    """Of the local and the global network, with the parameters that layer1_datapath gives them."""
    local = {
        "M": wiring.m,
        "SLOTS": wiring.slots,
        "NETWORK": NETWORKS.index(wiring.network),
        "WIDTH": config.arithmetic.posterior_bits,
        **wiring.local_parameters(),
    }
    across = wiring.global_parameters(config.arithmetic.message_bits)
    meter = Meter(constant_controls(config))
    return (
        meter.measure(Unit.of("local_shuffle", local), LOCAL_NETWORK).total.gates,
        meter.measure(Unit.of("global_shuffle", across), GLOBAL_NETWORK).total.gates,
    )
