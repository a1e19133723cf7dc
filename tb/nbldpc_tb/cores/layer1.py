"""Watches what the Layer-I core writes, and rebuilds each layer in the model's terms."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.cores.layer1.design import Layer1Design
from nbldpc_tb.buses import StrobeMonitor
from nbldpc_tb.planes import from_planes
from nbldpc_tb.probes import Probe


class Layer1Probe(Probe):
    def attach(self, dut: Any) -> None:
        core = dut.g_layer1.u_core.u_datapath
        checks = ["new_checks", "answer_entry", "update_layer"]
        StrobeMonitor(core, dut.clk_i, "answer", checks, self._on_checks)
        posteriors = ["posteriors", "written_entry"]
        StrobeMonitor(core, dut.clk_i, "posterior_write", posteriors, self._on_posteriors)

    def clear(self) -> None:
        # The buses of a layer by their entry, which need not come in order.
        self._checks: dict[int, str] = {}
        self._posteriors: dict[int, str] = {}

    def _on_checks(self, bus: Mapping[str, Any]) -> None:
        self._layer = int(bus["update_layer"])
        self._checks[int(bus["answer_entry"])] = str(bus["new_checks"])

    def _on_posteriors(self, bus: Mapping[str, Any]) -> None:
        self._posteriors[int(bus["written_entry"])] = str(bus["posteriors"])
        if len(self._posteriors) == self.config.code.q:
            arithmetic = self.config.arithmetic
            posteriors = self._by_entry(self._posteriors, arithmetic.posterior_bits)
            checks = self._by_entry(self._checks, arithmetic.message_bits)
            self.clear()
            self.on_layer(*self._rebuild(posteriors, checks))

    def _by_entry(self, buses: Mapping[int, str], width: int) -> Ints:
        q = self.config.code.q
        bits = "".join(buses[entry] for entry in reversed(range(q)))
        return from_planes(bits, width, q - 1).reshape(q, -1, q - 1)

    def _rebuild(self, posteriors: Ints, checks: Ints) -> tuple[Ints, Ints]:
        """Both are (entry, slot or port, lane), an entry being coefficient * symbol."""
        assert isinstance(self.config.design, Layer1Design)
        code, schedule, layer = self.config.code, self.config.design.schedule, self._layer
        placement, field, lanes = schedule.placement, code.field, code.q - 1
        matrix = placement.matrix

        following = (layer + 1) % matrix.layers
        block, lane = np.divmod(np.arange(code.n)[:, None], lanes)
        coefficients = field.power(matrix.lane_exponent * lane + matrix.factors[layer, block])
        slot = placement.slots[following, block]
        moved_lane = (lane - placement.rotations[following]) % lanes
        by_column = posteriors[field.multiply[coefficients[:, 0]], slot, moved_lane]

        ports = np.tile([link.port for link in schedule.links[layer]], lanes)[:, None]
        edges = slice(*code.row_starts[[layer * lanes, (layer + 1) * lanes]])
        rows = code.rows[edges, None] % lanes
        return by_column, checks[field.multiply[code.coefficients[edges]], ports, rows]
