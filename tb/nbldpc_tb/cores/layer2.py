"""Watches what the Layer-II core writes, and rebuilds each layer in the model's terms."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nbldpc.arrays import Ints
from nbldpc_tb.buses import StrobeMonitor
from nbldpc_tb.planes import UNKNOWN, from_planes
from nbldpc_tb.probes import Probe


class Layer2Probe(Probe):
    def attach(self, dut: Any) -> None:
        core, clock = dut.g_layer2.u_core.u_datapath, dut.clk_i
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
