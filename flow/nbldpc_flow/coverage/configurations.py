"""Small configurations that between them elaborate all of the RTL."""

from dataclasses import replace
from typing import Any, NamedTuple

from nbldpc import Code, default_arithmetic, load_code
from nbldpc.config import DecoderConfig, configure
from nbldpc.cores.layer1.scheduling import Room
from nbldpc_flow.coverage.permutations import sampled_design
from nbldpc_flow.sim.target import Target, decoder_target

# Narrow posteriors, so that a code over GF(4) can saturate them.
_NARROW = {"llr_bits": 4, "message_bits": 3, "posterior_bits": 4, "llr_step": 1.0}
_DECODER_BENCHES = "nbldpc_tb.benches.coverage_functional,nbldpc_tb.benches.reload"


class Run(NamedTuple):
    purpose: str
    config: DecoderConfig
    target: Target
    bench: str


def rtl_runs() -> list[Run]:
    """Toggle counters make a build slow, so a unit stands in wherever a decoder adds nothing."""
    one, two = load_code("class1-9-3"), load_code("class2-12-6")
    # Seven slots make an entry of the layer table longer than one word of a reload.
    room = Room((load_code("class1:q=8,c=1,gamma=2,rho=3"),), blocks=7)
    decoders = {
        "unified with reloads, min-sum, n_m = 2, scale, offset, two nodes, cost input": _config(
            load_code("class2:q=8,t=1,gamma=2,rho=4"),
            "minsum",
            {"nm": 2, "scale": 11, "offset": 1},
            network="unified",
            room=room,
            cnu_nodes=2,
            cost_input=True,
        ),
        "barrel with block factors": _config(_with_block_factors(two), network="barrel"),
        "Layer-II": _config(two, partition="layer2"),
        "trellis": _config(one, "trellis"),
    }
    networks = {
        "fixed": _config(one, network="fixed"),
        "flexible": _config(one, network="flexible"),
        "benes": _config(two, network="benes"),
        "butterfly of two stages": _config(
            load_code("class2:q=4,t=1,gamma=3,rho=4"), network="butterfly"
        ),
    }
    odd = _config(load_code("class2:q=8,t=1,gamma=1,rho=5"), "trellis")
    top = odd.parameters()
    sizes = {name: top[name] for name in ("M", "MESSAGE_BITS", "SCALE", "OFFSET")}
    check_node = Target("trellis_cnu", sizes | {"BLOCKS": top["SLOTS"]})
    whole = _config(odd.code)
    cnu = Target(
        "cnu", {"M": whole.code.field.m, "WIDTH": whole.arithmetic.message_bits, "DEGREE": 3}
    )
    return [
        *(Run(why, each, decoder_target(each), _DECODER_BENCHES) for why, each in decoders.items()),
        *(Run(why, each, *sampled_design(each, "network")) for why, each in networks.items()),
        Run("a trellis check node of degree 5", odd, check_node, "nbldpc_tb.benches.trellis_cnu"),
        Run("a check node over GF(8) that keeps every entry", whole, cnu, "nbldpc_tb.benches.cnu"),
    ]


def _config(
    code: Code, rule: str = "minmax", settings: dict[str, Any] | None = None, **core: Any
) -> DecoderConfig:
    changes: dict[str, Any] = _NARROW | (settings or {})
    return configure(code, replace(default_arithmetic(code, rule), **changes), **core)


def _with_block_factors(code: Code) -> Code:
    """Each block of H times a factor of its own, which only `barrel` takes."""
    lanes = code.q - 1
    factors = code.field.power((code.rows // lanes + 1) * (code.columns // lanes))
    coefficients = code.field.multiply[code.coefficients, factors]
    name, shape = f"{code.name} with block factors", (code.checks, code.n)
    return Code.from_edges(name, code.field, shape, code.rows, code.columns, coefficients)
