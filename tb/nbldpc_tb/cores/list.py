"""Watches the replies and decisions that the list core's engines write, row by row."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.cores.list.core import list_design
from nbldpc.rules.ems import marked
from nbldpc.rules.lists import Entries, Reply
from nbldpc_tb.buses import StrobeMonitor
from nbldpc_tb.planes import UNKNOWN
from nbldpc_tb.probes import Probe


@dataclass
class _Watched:
    """A frame in an engine."""

    decisions: list[int] = field(default_factory=list)
    replies: deque[Ints] = field(default_factory=deque)  # whose decisions are yet to be committed
    row: list[Ints] = field(default_factory=list)
    rows: deque[tuple[Ints, Ints]] = field(default_factory=deque)  # finished, and not yet reported
    released: bool = False


def _for_engine(
    handler: Callable[[int, Mapping[str, Any]], None], engine: int
) -> Callable[[Mapping[str, Any]], None]:
    """A monitor wants a callback that has a name, which a `partial` lacks."""
    return lambda bus: handler(engine, bus)


class ListProbe(Probe):
    """Engines work side by side, so a frame's rows wait until the frames before it are through."""

    def attach(self, dut: Any) -> None:
        for index in range(list_design(self.config).engines):
            engine = dut.g_list.u_core.g_engine[index].u_engine
            for module, strobe, signals, handler in (
                (engine, "load_i", ["channel_i"], self._on_load),
                (engine.u_replies, "finished", ["watched_q", "header"], self._on_reply),
                (engine, "commit", ["decided_column", "decision", "row_done"], self._on_decision),
                (engine, "release_i", ["finished_o"], self._on_release),
            ):
                StrobeMonitor(module, dut.clk_i, strobe, signals, _for_engine(handler, index))

    def clear(self) -> None:
        self._frames: deque[_Watched] = deque()
        self._in_engine: dict[int, _Watched] = {}

    def _on_load(self, engine: int, bus: Mapping[str, Any]) -> None:
        if engine not in self._in_engine:
            self._in_engine[engine] = _Watched()
            self._frames.append(self._in_engine[engine])
        self._in_engine[engine].decisions.append(int(bus["channel_i"]) % self.config.code.q)

    def _on_reply(self, engine: int, bus: Mapping[str, Any]) -> None:
        if engine not in self._in_engine:  # A reset reaches the pipeline a cycle late.
            return
        code, width = self.config.code, self.config.arithmetic.message_bits
        bits, digits = width + code.field.m, str(bus["watched_q"])
        try:
            last_place, rest = divmod(int(bus["header"]), 1 << width)
            packed = int(digits[-(last_place + 1) * bits :], 2)
        except ValueError:
            whole = np.full(code.q, UNKNOWN)
        else:
            entries = [packed >> place * bits & ~(-1 << bits) for place in range(last_place + 1)]
            assert len({entry % code.q for entry in entries}) == len(entries), (
                "a reply lists a symbol twice"
            )
            whole = marked(Reply(Entries(*np.divmod(entries, code.q)), rest), code.q)
        self._in_engine[engine].replies.append(whole)

    def _on_decision(self, engine: int, bus: Mapping[str, Any]) -> None:
        frame, decision = self._in_engine[engine], bus["decision"]
        frame.decisions[int(bus["decided_column"])] = (
            int(decision) if decision.is_resolvable else UNKNOWN
        )
        frame.row.insert(0, frame.replies.popleft())  # the last edge is answered first
        if bus["row_done"] == 1:
            frame.rows.append((np.array(frame.decisions)[:, None], np.array(frame.row)))
            frame.row.clear()
            self._report()

    def _on_release(self, engine: int, _: Mapping[str, Any]) -> None:
        self._in_engine.pop(engine).released = True
        self._report()

    def _report(self) -> None:
        while self._frames:
            while self._frames[0].rows:
                self.on_layer(*self._frames[0].rows.popleft())
            if not self._frames[0].released:
                return
            self._frames.popleft()
