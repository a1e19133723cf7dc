"""Reads the data buses on both sides of the shuffle networks. It reads no control word."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
from cocotb.triggers import First, RisingEdge

from nbldpc.arrays import Ints
from nbldpc.config import DecoderConfig
from nbldpc.cores.layer1.design import Layer1Design
from nbldpc_tb.coverage.bins import WITH_BENES, exchange_bits
from nbldpc_tb.coverage.sampler import Traffic
from nbldpc_tb.planes import from_planes


class TrafficRecorder:
    """For layer1_datapath, or a module that gives its buses the same names."""

    def __init__(self, scope: Any, config: DecoderConfig) -> None:
        assert isinstance(config.design, Layer1Design)
        wiring = config.design.schedule.wiring
        self._scope, self._arithmetic, self._lanes = scope, config.arithmetic, wiring.lanes
        self._entries: defaultdict[int, list[Ints]] = defaultdict(list)
        between = []
        if wiring.network in WITH_BENES:
            # A Benes network has many paths between two slots, so its ends do not tell which.
            network = getattr(scope.u_local, f"g_{wiring.network}").u_network
            benes = network.u_benes if wiring.network == "unified" else network
            inner = range(len(exchange_bits(wiring)) - 1)
            between = [benes[f"g_stage[{stage}]"].leaving for stage in inner]
        self._posterior_buses = [scope.posteriors, *between, scope.moved_posteriors]

    def record_messages(self) -> None:
        buses = [self._scope.slot_messages, self._scope.port_messages]
        self._record(0, buses, self._arithmetic.message_bits)

    def record_addends(self) -> None:
        buses = [self._scope.port_addends_q, self._scope.slot_addends]
        self._record(2, buses, self._arithmetic.message_bits + 1)

    def record_posteriors(self) -> None:
        self._record(4, self._posterior_buses, self._arithmetic.posterior_bits)

    def take(self) -> Traffic:
        """All that was recorded since the last call."""
        buses = [np.array(entries) for _, entries in sorted(self._entries.items())]
        self._entries.clear()
        return Traffic(buses[0], buses[1], buses[2], buses[3], buses[4:])

    def _record(self, first: int, buses: list[Any], width: int) -> None:
        for number, bus in enumerate(buses, first):
            self._entries[number].append(from_planes(bus.value, width, self._lanes))


async def watch_decoder(
    dut: Any, config: DecoderConfig, on_layer: Callable[[Traffic], None]
) -> None:
    """Calls back after each layer that a Layer-I `decoder` runs."""
    core = dut.g_layer1.u_core.u_datapath
    recorder = TrafficRecorder(core, config)
    while True:
        await RisingEdge(dut.clk_i)
        # Bit t of each marks an entry at stage t of the pipeline.
        send, update = int(core.send.value), int(core.update.value)
        if send & 0b1000:
            recorder.record_messages()
        if update & 0b0100:
            recorder.record_addends()
        if update & 0b1000:
            recorder.record_posteriors()
        if update == 0b1000:
            on_layer(recorder.take())
        if not (send or update):
            await First(core.send.value_change, core.update.value_change)
