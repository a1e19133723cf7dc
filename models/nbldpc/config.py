"""The one configuration object that feeds the model, the RTL and the testbench."""

from dataclasses import dataclass, replace

from nbldpc.codes.code import Code
from nbldpc.codes.constructions import ClassOne, ClassTwo
from nbldpc.cores.design import Design, Parameters, UnsupportedError
from nbldpc.cores.layer1.design import Layer1Design
from nbldpc.cores.layer1.networks import NETWORKS, RELOADABLE
from nbldpc.cores.layer1.scheduling import Room, build_schedule, fit_schedule, served_matrix
from nbldpc.cores.layer2.design import Layer2Design
from nbldpc.cores.trellis.design import TrellisDesign
from nbldpc.errors import InputError
from nbldpc.rules.arithmetic import RULES, Arithmetic
from nbldpc.rules.defaults import default_arithmetic
from nbldpc.rules.layered import LayeredDecoder

PARTITIONS = ("layer1", "layer2")


@dataclass(frozen=True, eq=False)
class DecoderConfig:
    """A code on a core. Build one with `configure`."""

    code: Code
    arithmetic: Arithmetic
    core: str  # layer1, layer2 or trellis
    network: str | None  # only Layer-I has one
    design: Design
    cost_input: bool  # the stream carries q costs a symbol, not bit LLRs
    cnu_nodes: int
    room: Room

    @property
    def reloadable(self) -> bool:
        return self.network in RELOADABLE

    def describe(self) -> str:
        return ", ".join(
            filter(None, (self.code.name, self.core, self.network, self.arithmetic.rule))
        )

    def model(self) -> LayeredDecoder:
        """The reference decoder, reporting the same layers as the core."""
        return LayeredDecoder(self.code, self.arithmetic, self.design.layer_rows)

    def parameters(self) -> Parameters:
        """The parameters of `decoder`, except the names of its table files."""
        code, arithmetic = self.code, self.arithmetic
        return {
            "M": code.field.m,
            "POLYNOMIAL": code.field.polynomial,
            "N": code.n,
            "RULE": RULES.index(arithmetic.rule),
            "LLR_BITS": arithmetic.llr_bits,
            "MESSAGE_BITS": arithmetic.message_bits,
            "POSTERIOR_BITS": arithmetic.posterior_bits,
            "NM": arithmetic.kept_entries(code.q),
            "SCALE": arithmetic.scale,
            "OFFSET": arithmetic.offset,
            "COST_INPUT": int(self.cost_input),
            "BEAT_SYMBOLS": self.design.beat_symbols,
            "CNU_NODES": self.cnu_nodes,
            **self.design.parameters(),
        }

    def reloaded(self, code: Code) -> "DecoderConfig":
        """The same hardware after `code` has been loaded into it."""
        if not (self.reloadable and isinstance(self.design, Layer1Design)):
            raise UnsupportedError(f"only the networks {', '.join(RELOADABLE)} can be reloaded")
        _require_same_field(self.code, code)
        try:
            schedule = fit_schedule(self.design.schedule.wiring, code)
        except UnsupportedError as reason:
            raise UnsupportedError(
                f"{code.name} does not fit {self.describe()}: {reason}"
            ) from None
        return replace(self, code=code, design=Layer1Design(schedule))


def configure(
    code: Code,
    arithmetic: Arithmetic | None = None,
    *,
    partition: str | None = None,
    network: str | None = None,
    cost_input: bool = False,
    cnu_nodes: int | None = None,
    room: Room | None = None,
) -> DecoderConfig:
    """Fit a core to a code. Whatever is left out takes the best choice for the code."""
    arithmetic = arithmetic or default_arithmetic(code)
    arithmetic.kept_entries(code.q)
    room = room or Room()
    for name, value, allowed in (
        ("partition", partition, PARTITIONS),
        ("network", network, NETWORKS),
        ("cnu_nodes", cnu_nodes, (2, 4)),
    ):
        if value is not None and value not in allowed:
            raise InputError(f"{name} must be one of {', '.join(map(str, allowed))}, not {value!r}")
    if partition == "layer2" and network:
        raise InputError(f"the layer2 partition has no shuffle network, so it cannot use {network}")

    design: Design
    if arithmetic.rule == "trellis":
        for name, value in (
            ("partition", partition),
            ("network", network),
            ("cnu_nodes", cnu_nodes),
        ):
            if value is not None:
                raise InputError(
                    f"the trellis rule has a core of its own, so {name} does not apply"
                )
        core, design = "trellis", TrellisDesign.for_code(code)
    elif partition == "layer2" or not (partition or network or networks_for(code)):
        core, design = "layer2", Layer2Design(code)
    else:
        network = network or _best_network(code)
        core, design = "layer1", _layer1_design(code, network, room)
    if room != Room() and network not in RELOADABLE:
        raise InputError(f"room for other codes needs one of the networks {', '.join(RELOADABLE)}")
    cnu_nodes = cnu_nodes or (4 if core == "layer1" else 2)
    return DecoderConfig(code, arithmetic, core, network, design, cost_input, cnu_nodes, room)


def networks_for(code: Code) -> list[str]:
    """The networks with which Layer-I can take the code. Layer-II takes any."""
    return [network for network in NETWORKS if _refusal(network, code) is None]


def _refusal(network: str, code: Code) -> str | None:
    try:
        served_matrix(network, code)
    except UnsupportedError as reason:
        return str(reason)
    return None


def _best_network(code: Code) -> str:
    if isinstance(code.construction, ClassOne):
        return "fixed"
    return "butterfly" if isinstance(code.construction, ClassTwo) else "barrel"


def _layer1_design(code: Code, network: str, room: Room) -> Layer1Design:
    for member in (code, *room.codes):
        _require_same_field(code, member)
        if reason := _refusal(network, member):
            others = ", ".join(networks_for(member))
            advice = f"these networks can: {others}" if others else "only partition layer2 can"
            raise UnsupportedError(
                f"Layer-I with the {network} network cannot serve {member.name}: {reason}; {advice}"
            )
    return Layer1Design(build_schedule(network, code, room))


def _require_same_field(code: Code, other: Code) -> None:
    if other.field.polynomial != code.field.polynomial:
        raise UnsupportedError(
            f"{other.name} is over GF({other.q}) with polynomial {other.field.polynomial:#x}, "
            f"but the core is built for GF({code.q}) with {code.field.polynomial:#x}"
        )
