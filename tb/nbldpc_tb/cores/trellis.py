"""Watches what the trellis core writes, and rebuilds each layer in the model's terms."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nbldpc.cores.design import index_bits
from nbldpc.cores.trellis.design import TrellisDesign
from nbldpc_tb.buses import StrobeMonitor
from nbldpc_tb.planes import UNKNOWN, from_planes
from nbldpc_tb.probes import Probe


class TrellisProbe(Probe):
    """Keeps a copy of the posterior RAMs, and of the reply that was added in each write."""

    def attach(self, dut: Any) -> None:
        code = self.config.code
        self._posteriors = np.full((code.n, code.q), UNKNOWN, dtype=np.int16)
        self._replies = self._posteriors.copy()
        assert isinstance(self.config.design, TrellisDesign)
        self._factors, self._step = self.config.design.exponents()
        signals = ["writing_channel", "writes", "write_lanes", "posteriors", "new_replies"]
        signals += ["new_record"] * bool(self.config.design.coarse)
        StrobeMonitor(dut.g_trellis.u_core, dut.clk_i, "writing", signals, self._on_row)

    def clear(self) -> None:
        self._rows = 0  # written in this iteration

    def _on_row(self, bus: Mapping[str, Any]) -> None:
        code = self.config.code
        field, lanes = code.field, self.config.design.layer_rows
        blocks = np.flatnonzero(from_planes(bus["writes"], 1, 1))
        written_lanes = from_planes(bus["write_lanes"], index_bits(lanes), 1)[blocks, 0]
        exponents = self._step * written_lanes.astype(np.int64)
        if bus["writing_channel"] != 1:
            exponents += self._factors[self._rows % code.checks // lanes, blocks]
        entries = field.multiply[field.exp[exponents % (code.q - 1)]]
        if "new_record" in bus:  # Messages go by deviation from the leaders at the record's top.
            leaders = str(bus["new_record"])[: len(bus["writes"]) * field.m]
            entries = entries ^ from_planes(leaders, field.m, 1)[blocks]
        for copy, name in ((self._posteriors, "posteriors"), (self._replies, "new_replies")):
            width = len(bus[name]) // (len(bus["writes"]) * code.q)
            messages = from_planes(bus[name], width, code.q)
            copy[blocks * lanes + written_lanes] = messages[blocks[:, None], entries]

        self._rows = 0 if bus["writing_channel"] == 1 else self._rows % code.checks + 1
        if self._rows and self._rows % lanes == 0:
            edges = slice(*code.row_starts[[self._rows - lanes, self._rows]])
            checks = self._replies[code.columns[edges]]
            self._replies.fill(UNKNOWN)
            self.on_layer(self._posteriors, checks)
