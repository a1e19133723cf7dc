"""A code's schedule on given networks, and its proof against H."""

from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.cores.design import Bits
from nbldpc.cores.layer1.links import Link
from nbldpc.cores.layer1.networks import Wiring
from nbldpc.cores.layer1.placement import Placement


@dataclass(frozen=True, eq=False)
class Schedule:
    code: Code
    wiring: Wiring
    placement: Placement
    links: list[list[Link]]  # for each layer, in the order of its blocks
    controls: list[Bits]  # the local network's control word after each layer
    slot_rotations: Ints  # (slots,); zero without slot shifters
    port_rotations: Ints  # (layers, ports); zero without port shifters

    def rotation(self, layer: int, link: Link) -> int:
        """All the rotation between a slot and a port: wired, and of the shifters."""
        shifted = self.slot_rotations[link.slot] + self.port_rotations[layer, link.port]
        return int(link.rotation + shifted) % self.wiring.lanes

    def check(self) -> None:
        """Move column numbers as the hardware would, and see that every CNU meets its row of H."""
        code, lanes = self.code, self.wiring.lanes
        home = np.argsort(self.placement.slots[0])[:, None] * lanes + np.arange(lanes)
        held = home
        for layer, (links, control) in enumerate(zip(self.links, self.controls, strict=True)):
            distinct = len({link.port for link in links}) == len(links)
            if not distinct or not set(links) <= set(self.wiring.links):
                raise AssertionError(
                    f"layer {layer} uses a port twice, or a link that is not wired"
                )
            met = np.array(
                [np.roll(held[link.slot], -self.rotation(layer, link)) for link in links]
            )
            first, end = code.row_starts[[layer * lanes, (layer + 1) * lanes]]
            if not np.array_equal(met.T.ravel(), code.columns[first:end]):
                raise AssertionError(f"in layer {layer} the CNUs do not meet the rows of H")
            move = self.wiring.move(control.value)
            held = np.roll(held[list(move.sources)], -move.rotation, axis=1)
        if not np.array_equal(held, home):
            raise AssertionError("the posteriors do not return to their places in layer 0")
