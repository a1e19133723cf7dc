"""The BLIF that Yosys writes for one module: its gates, and the blocks left inside it."""

from collections import defaultdict
from dataclasses import dataclass, field

from nbldpc_flow.errors import CheckError
from nbldpc_flow.synth.gates import FLIP_FLOP, GATE_WEIGHTS

CONSTANTS = {"$false": "0", "$true": "1"}


@dataclass
class Instance:
    """A module that was not flattened."""

    module: str
    ports: dict[str, list[str]]  # the nets of each port, lowest bit first
    name: str = ""
    parameters: dict[str, str] = field(default_factory=dict)  # as Verilog literals

    def number(self, parameter: str) -> int:
        return int(self.parameters[parameter].partition("'h")[2], 16)


@dataclass
class Netlist:
    inputs: dict[str, list[str]] = field(default_factory=dict)
    outputs: dict[str, list[str]] = field(default_factory=dict)
    gates: dict[str, tuple[float, list[str]]] = field(default_factory=dict)  # by the net driven
    flip_flops: dict[str, str] = field(default_factory=dict)  # D by Q
    instances: list[Instance] = field(default_factory=list)


def parse_blif(text: str) -> Netlist:
    """Read `write_blif -icells -conn -cname -param -impltf`."""
    netlist = Netlist()
    aliases: dict[str, str] = {}
    instance = None
    model = ""
    for keyword, *words in (line.split() for line in text.splitlines() if line.startswith(".")):
        if keyword == ".model":
            model = words[0]
        elif keyword == ".inputs":
            netlist.inputs = _by_port([(net, net) for net in words])
        elif keyword == ".outputs":
            netlist.outputs = _by_port([(net, net) for net in words])
        elif keyword == ".conn":
            aliases[words[1]] = words[0]
        elif keyword == ".subckt":
            instance = _add_cell(netlist, model, words[0], words[1:])
        elif keyword == ".cname" and instance:
            instance.name = words[0]
        elif keyword == ".param" and instance:
            name, value = words[0], " ".join(words[1:])
            is_text = value.startswith('"')
            instance.parameters[name] = value if is_text else f"{len(value)}'h{int(value, 2):x}"
    for nets in netlist.outputs.values():
        nets[:] = [aliases.get(net, net) for net in nets]
    return netlist


def _add_cell(netlist: Netlist, model: str, kind: str, words: list[str]) -> Instance | None:
    pins = dict(word.split("=", 1) for word in words)
    if kind in GATE_WEIGHTS:
        output = pins.pop("Y")
        netlist.gates[output] = GATE_WEIGHTS[kind], list(pins.values())
    elif kind == FLIP_FLOP:
        netlist.flip_flops[pins["Q"]] = pins["D"]
    elif kind.startswith("$") and not kind.startswith("$paramod"):  # which is a module of ours
        raise CheckError(f"{model} has a {kind} cell, which is no gate or plain flip-flop")
    else:
        netlist.instances.append(Instance(kind, _by_port(list(pins.items()))))
        return netlist.instances[-1]
    return None


def _by_port(pins: list[tuple[str, str]]) -> dict[str, list[str]]:
    ports = defaultdict(list)
    for pin, net in pins:
        ports[pin.partition("[")[0]].append(net)
    return dict(ports)
