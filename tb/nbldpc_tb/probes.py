"""Watches what a core writes to its memories, and rebuilds each layer in the model's terms."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.config import DecoderConfig
from nbldpc.cores.layer1.design import Layer1Design
from nbldpc_tb.buses import StrobeMonitor
from nbldpc_tb.planes import UNKNOWN, from_planes

# Takes all (n, q) posteriors and the layer's (edges, q) check messages, by the variable's symbol.
LayerCallback = Callable[[Ints, Ints], None]


class Probe:
    """`config` may be replaced between frames, after a reload."""

    def __init__(self, dut: Any, config: DecoderConfig, on_layer: LayerCallback) -> None:
        self.config = config
        self.on_layer = on_layer
        self.clear()
        self.attach(dut)

    def attach(self, dut: Any) -> None:
        """Start the monitors."""
        raise NotImplementedError

    def clear(self) -> None:
        """Forget a layer that a reset cut short."""
        raise NotImplementedError


class Layer1Probe(Probe):
    def attach(self, dut: Any) -> None:
        core = dut.g_forward_backward.g_layer1.u_core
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


class Layer2Probe(Probe):
    def attach(self, dut: Any) -> None:
        core, clock = dut.g_forward_backward.g_layer2.u_core, dut.clk_i
        self._memory = np.full((self.config.code.n, self.config.code.q), UNKNOWN, dtype=np.int16)
        StrobeMonitor(core, clock, "check_write", ["new_check", "check_edge"], self._on_check)
        signals = ["new_posterior", "posterior_column"]
        StrobeMonitor(core, clock, "posterior_write", signals, self._on_posterior)

    def clear(self) -> None:
        self._checks: list[Ints] = []
        self._written = 0

    def _on_check(self, bus: Mapping[str, Any]) -> None:
        code, width = self.config.code, self.config.arithmetic.message_bits
        self._degree = code.row_degrees[code.rows[int(bus["check_edge"])]]
        self._checks.append(from_planes(bus["new_check"], width, code.q)[0])

    def _on_posterior(self, bus: Mapping[str, Any]) -> None:
        width, q = self.config.arithmetic.posterior_bits, self.config.code.q
        self._memory[int(bus["posterior_column"])] = from_planes(bus["new_posterior"], width, q)[0]
        if not self._checks:  # a channel cost, not the update of a row
            return
        self._written += 1
        if self._written == self._degree:
            checks = np.array(self._checks)
            self.clear()
            self.on_layer(self._memory, checks)
