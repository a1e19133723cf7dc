"""The networks of a Layer-I core as hardware, and what a control word makes each do."""

from dataclasses import dataclass

from nbldpc.cores.design import Bits, Parameters, index_bits, join, pack
from nbldpc.cores.layer1 import benes
from nbldpc.cores.layer1.links import Link
from nbldpc.cores.layer1.placement import Move

# In the order of the RTL's NETWORK parameter.
NETWORKS = ("barrel", "fixed", "flexible", "benes", "unified", "butterfly")
RELOADABLE = ("flexible", "benes", "unified")  # always; `barrel` on request
WITH_SLOT_SHIFTERS = ("flexible", "unified")


@dataclass(frozen=True)
class Coefficients:
    """The form that the coefficients of all codes in one core share; see `BlockMatrix`."""

    lane_exponent: int
    block_factors: bool


@dataclass(frozen=True)
class Wiring:
    """All that is fixed at elaboration."""

    network: str
    m: int
    slots: int
    ports: int
    links: tuple[Link, ...]
    max_layers: int
    max_blocks: int
    max_edges: int
    moves: tuple[Move, ...] = ()  # of `fixed`
    stages: int = 1  # of `butterfly`
    # Of a reloadable `barrel`. The other reloadable networks take only one form.
    coefficients: Coefficients | None = None

    @property
    def reloadable(self) -> bool:
        return self.network in RELOADABLE or self.coefficients is not None

    @property
    def lanes(self) -> int:
        return (1 << self.m) - 1

    @property
    def wired_taps(self) -> list[int]:
        """The rotation of each linked slot, for the networks that wire one to each."""
        return [rotation for _, rotation in sorted({link[1:] for link in self.links})]

    def control(self, move: Move) -> Bits:
        """The control word with which the local network makes a move."""
        if self.network == "barrel":
            return Bits(1, 0)
        if self.network == "fixed":
            return Bits(index_bits(len(self.moves)), self.moves.index(move))
        if self.network == "butterfly":
            return Bits(self.stages, move.sources[0])
        rotation = Bits(self.m, move.rotation)
        if self.network == "flexible":
            return join(Bits(index_bits(self.slots), move.sources[0]), rotation)
        switches = Bits(self._switch_bits, benes.route(move.sources))
        return switches if self.network == "benes" else join(switches, rotation)

    def move(self, control: int) -> Move:
        """The twin of local_shuffle.sv: the move that a control word makes."""
        slots = range(self.slots)
        if self.network == "barrel":
            return Move(tuple(slots), 0)
        if self.network == "fixed":
            return self.moves[control]
        if self.network == "butterfly":
            return Move(tuple(slot ^ control for slot in slots), 0)
        if self.network == "flexible":
            rotation, shift = divmod(control, 1 << index_bits(self.slots))
            return Move(tuple((slot + shift) % self.slots for slot in slots), rotation)
        return Move(tuple(benes.permutation(control, self.slots)), control >> self._switch_bits)

    @property
    def _switch_bits(self) -> int:
        return len(benes.stage_bits(self.slots)) * (self.slots // 2)

    def link_parameters(self) -> Parameters:
        return {
            "LINKS": len(self.links),
            "LINK_SLOTS": pack((link.slot for link in self.links), 8),
            "LINK_PORTS": pack((link.port for link in self.links), 8),
            "LINK_ROTATIONS": pack((link.rotation for link in self.links), 8),
        }

    def global_parameters(self, message_bits: int) -> Parameters:
        """Those of global_shuffle, for words of this width."""
        return {
            "M": self.m,
            "SLOTS": self.slots,
            "PORTS": self.ports,
            "WIDTH": message_bits,
            "SLOT_SHIFTERS": int(self.network in WITH_SLOT_SHIFTERS),
            "PORT_SHIFTERS": int(self.network == "barrel"),
            **self.link_parameters(),
        }

    def local_parameters(self) -> Parameters:
        """The parameters that only this local network has."""
        if self.network == "butterfly":
            return {"STAGES": self.stages}
        if self.network != "fixed":
            return {}
        return {
            "MOVES": len(self.moves),
            "MOVE_SOURCES": pack((source for move in self.moves for source in move.sources), 8),
            "MOVE_ROTATIONS": pack((move.rotation for move in self.moves), 8),
        }
