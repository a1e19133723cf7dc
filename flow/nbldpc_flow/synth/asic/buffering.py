"""Buffers the nets that cross from block to block, whose loads synthesis by blocks cannot see."""

from collections import defaultdict

from nbldpc_flow.synth.asic.assembly import CONSTANT, Assembly, Gate, Place, Terminal
from nbldpc_flow.synth.asic.liberty import Library

# In inputs of the smallest inverter.
_UNBUFFERED = 8  # what a block's output drives by itself
_PER_BUFFER = 32
TERMINAL_LOAD = 2  # a pin of a memory, or a port

Load = tuple[Gate, str] | Terminal


def buffer_between_blocks(assembly: Assembly, library: Library) -> None:
    drivers = {source.net: source.place for source in assembly.sources}
    for gate in assembly.gates:
        drivers.update(
            (gate.pins[pin], gate.place) for pin in gate.cell.functions if pin in gate.pins
        )
    drivers.pop(CONSTANT, None)

    foreign: dict[int, list[Load]] = defaultdict(list)
    for gate in assembly.gates:
        for pin in gate.cell.loads:
            if drivers.get(net := gate.pins.get(pin, CONSTANT), gate.place) is not gate.place:
                foreign[net].append((gate, pin))
    for sink in assembly.sinks:
        if sink.net in drivers:
            foreign[sink.net].append(sink)
    for net, loads in foreign.items():
        while len(loads) > 1 and sum(_size(load, library) for load in loads) > _UNBUFFERED:
            fewer = _add_level(assembly, library, net, drivers[net], loads)
            if len(fewer) == len(loads):
                break
            loads = fewer


def _size(load: Load, library: Library) -> float:
    if isinstance(load, Terminal):
        return TERMINAL_LOAD
    return load[0].cell.loads[load[1]] / library.inverter.load


def _add_level(
    assembly: Assembly, library: Library, net: int, place: Place, loads: list[Load]
) -> list[Load]:
    """Put the loads behind buffers, and give the buffers' inputs."""
    cell = library.strong_buffer
    (source,), (output,) = cell.loads, cell.functions
    buffers: list[Load] = []
    room, branch = -1.0, net
    for load in loads:
        if room < _size(load, library):
            room, branch = _PER_BUFFER, next(assembly.nets)
            assembly.gates.append(Gate(cell, place, {source: net, output: branch}))
            buffers.append((assembly.gates[-1], source))
        room -= _size(load, library)
        if isinstance(load, Terminal):
            load.net = branch
        else:
            load[0].pins[load[1]] = branch
    return buffers
