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
        StrobeMonitor(core, dut.clk_i, "check_write", ["new_checks", "layer_o"], self._on_checks)
        StrobeMonitor(core, dut.clk_i, "posterior_write", ["moved_posteriors"], self._on_posteriors)

    def clear(self) -> None:
        self._checks: list[Ints] = []
        self._posteriors: list[Ints] = []

    def _on_checks(self, bus: Mapping[str, Any]) -> None:
        width, lanes = self.config.arithmetic.message_bits, self.config.code.q - 1
        self._layer = int(bus["layer_o"])
        self._checks.append(from_planes(bus["new_checks"], width, lanes))

    def _on_posteriors(self, bus: Mapping[str, Any]) -> None:
        width, q = self.config.arithmetic.posterior_bits, self.config.code.q
        self._posteriors.append(from_planes(bus["moved_posteriors"], width, q - 1))
        if len(self._posteriors) == q:
            layer = self._rebuild(np.array(self._posteriors), np.array(self._checks))
            self.clear()
            self.on_layer(*layer)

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
