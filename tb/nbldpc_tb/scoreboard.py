"""Compares a decoder with the model, layer by layer and frame by frame. Needs no simulator."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.config import DecoderConfig
from nbldpc.rules.layered import Decoded, LayerState
from nbldpc_tb.frames import Frame, Result, frame_config, frame_costs, has_framing_error, is_known


class MismatchError(AssertionError):
    """The design and the model differ."""


@dataclass
class _Expected:
    number: int
    frame: Frame
    steps: Iterator[LayerState | Decoded]
    decoded: Decoded | None = None

    def next_layer(self) -> LayerState | None:
        step = self.decoded or next(self.steps)
        if isinstance(step, Decoded):
            self.decoded = step
            return None
        return step


class Scoreboard:
    """Tell it each frame sent, each layer seen and each result, all in order.

    With `layers=False` it checks results only, for a design whose insides cannot be watched.
    """

    def __init__(self, config: DecoderConfig, replay: str = "", layers: bool = True) -> None:
        self.replay = replay
        self.layers = layers
        self.frames_sent = self.frames_compared = self.layers_compared = 0
        self.full_scale_posteriors = 0  # among those that the compared layers wrote
        self._pending: deque[_Expected] = deque()
        self.use(config)

    def use(self, config: DecoderConfig) -> None:
        """Check later frames against this configuration."""
        assert not self._pending, "the code changed while frames were in the decoder"
        self.config = config
        self._models = [config.selected(number).model() for number in range(len(config.codes))]

    def expect(self, frame: Frame) -> None:
        costs = frame_costs(self.config, frame)
        model = self._models[frame_config(self.config, frame).code_number]
        steps = model.trace(
            costs, frame.iterations * is_known(self.config, frame), frame.early_stop
        )
        self._pending.append(_Expected(self.frames_sent, frame, steps))
        self.frames_sent += 1

    def clear(self) -> None:
        """Forget the frames that a reset dropped."""
        self._pending.clear()

    def check_layer(self, posteriors: Ints, check_messages: Ints) -> LayerState:
        """All (n, q) posteriors, and the layer's (edges, q) check messages."""
        for expected in self._pending:
            if state := expected.next_layer():
                break
        else:
            raise self._mismatch("the design ran a layer after the model had finished every frame")
        code, first = frame_config(self.config, expected.frame).code, state.edges.start
        place = f"frame {expected.number}, iteration {state.iteration}, layer {state.layer}"

        def edge(index: int) -> str:
            row, column = code.rows[first + index], code.columns[first + index]
            return f"message from check node {row} to variable node {column}"

        self._compare(place, edge, check_messages, state.check_messages)
        kept = "decision" if state.posteriors.shape[1] == 1 else "posterior"
        self._compare(place, f"{kept} of variable node {{}}".format, posteriors, state.posteriors)
        self.layers_compared += 1
        written = state.posteriors[code.columns[state.edges]]
        self.full_scale_posteriors += int((written == self.config.arithmetic.posterior_max).sum())
        return state

    def check_result(self, result: Result) -> None:
        if not self._pending:
            raise self._mismatch(f"a frame with ID {result.id} came out that was never sent")
        expected = self._pending.popleft()
        place = f"frame {expected.number}"
        while state := expected.next_layer():
            if self.layers:
                missing = f"iteration {state.iteration}, layer {state.layer}"
                raise self._mismatch(f"{place} came out without {missing}")
        model = expected.decoded
        assert model is not None
        for what, found, wanted in (
            ("ID", result.id, expected.frame.id),
            ("framing error", result.framing_error, has_framing_error(self.config, expected.frame)),
            ("iterations", result.iterations, model.iterations),
            ("valid", result.valid, model.valid and is_known(self.config, expected.frame)),
        ):
            if found != wanted:
                raise self._mismatch(f"{place}, {what}: RTL {found}, model {wanted}")
        columns = frame_config(self.config, expected.frame).output_columns
        if (wrong := np.flatnonzero(result.symbols != model.symbols[columns])).size:
            node = columns[wrong[0]]
            values = f"RTL {result.symbols[wrong[0]]}, model {model.symbols[node]}"
            raise self._mismatch(f"{place}, decision of variable node {node}: {values}")
        self.frames_compared += 1

    def _compare(self, place: str, name: Callable[[int], str], found: Ints, wanted: Ints) -> None:
        if problem := first_difference(name, found, wanted):
            raise self._mismatch(f"{place}, {problem}")

    def _mismatch(self, problem: str) -> MismatchError:
        return MismatchError(problem + (f"\nreplay: {self.replay}" if self.replay else ""))


def first_difference(
    name: Callable[[int], str], found: Ints, wanted: Ints, entry: str = "symbol"
) -> str | None:
    """Describes where two (messages, q) arrays first differ; `name` names a message."""
    if found.shape != wanted.shape:
        return f"RTL has messages of shape {found.shape}, model {wanted.shape}"
    if np.array_equal(found, wanted):
        return None
    differences = np.argwhere(found != wanted)
    index, symbol = differences[0]
    value = found[index, symbol] if found[index, symbol] >= 0 else "X"
    return (
        f"{name(index)}, {entry} {symbol}: RTL {value}, model {wanted[index, symbol]} "
        f"({len(differences)} entries differ)"
    )
