"""Very many hostile frames through `decoder`, without cocotb, against the fast engine.

It compares results only. That lets it run thousands of frames a second on a small code.
"""

import tempfile
from collections import Counter
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.config import DecoderConfig
from nbldpc.fast import FastDecoder
from nbldpc_flow.errors import CheckError
from nbldpc_flow.paths import build_root
from nbldpc_flow.sim import verilator
from nbldpc_flow.sim.target import decoder_target
from nbldpc_flow.tools import run_tool
from nbldpc_tb.frames import Frame, frame_costs, has_framing_error, symbol_bytes
from nbldpc_tb.stimulus import KINDS, LIMITS, random_frame

_MAIN = Path(__file__).with_suffix(".cpp")


def soak(config: DecoderConfig, frames: int, seed: int = 1) -> Counter[str]:
    """Counts of what came out. CheckError if a frame is lost, repeated or wrong."""
    rng = np.random.default_rng(seed)
    configs = [config.selected(number) for number in range(len(config.codes))]
    sent = [
        random_frame(configs[rng.integers(len(configs))], KINDS[rng.integers(len(KINDS))], rng)
        for _ in range(frames)
    ]
    received, cycles = _simulate(config, sent, seed)
    if len(received) != len(sent):
        raise CheckError(f"{len(sent)} frames went in, and {len(received)} came out")

    def settings(number: int) -> tuple[int, int, bool]:
        return sent[number].code, sent[number].iterations, sent[number].early_stop

    seen = Counter(cycles=cycles)
    for (code, limit, early_stop), group in groupby(sorted(range(frames), key=settings), settings):
        own, numbers = configs[code], list(group)
        engine = FastDecoder(own.code, own.arithmetic)
        costs = np.array([frame_costs(config, sent[number]) for number in numbers])
        decoded = engine.decode(engine.from_costs(costs), limit, early_stop)
        words = decoded.symbols[:, own.output_columns]
        for number, word, valid, done in zip(
            numbers, words, decoded.valid, decoded.iterations, strict=True
        ):
            misfit = has_framing_error(config, sent[number])
            status = misfit << 9 | int(valid) << 8 | int(done)
            wanted = _beats(word, config.design.beat_symbols, sent[number].id, status)
            if received[number] != wanted.tobytes():
                raise CheckError(f"frame {number} of seed {seed} differs from the model's")
            seen.update(["frames", "valid" if valid else "invalid"] + ["misfit"] * misfit)
    return seen


def _beat_type(width: int) -> np.dtype[np.void]:
    return np.dtype([("data", "u1", (width,)), ("last", "u1"), ("id", "u1"), ("user", "<u4")])


def _beats(data: Ints, width: int, identity: int, user: int) -> np.ndarray:
    padded = data.astype(np.uint8).tobytes() + bytes(-data.size % width)
    beats = np.zeros(len(padded) // width, _beat_type(width))
    beats["data"] = np.frombuffer(padded, np.uint8).reshape(-1, width)
    beats["last"][-1], beats["id"], beats["user"] = 1, identity, user
    return beats


def _simulate(config: DecoderConfig, frames: list[Frame], seed: int) -> tuple[list[bytes], int]:
    """The beats of each frame that came out, and the cycles of the run."""
    target = replace(decoder_target(config), visible=(), large=True)
    symbols = config.design.beat_symbols
    width = symbols * symbol_bytes(config)
    longest = max(config.selected(n).cycle_bound(LIMITS - 1) for n in range(len(config.codes)))
    build_root().mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=build_root(), prefix="soak-") as scratch:
        folder = Path(scratch)
        (build_root() / "sim").mkdir(exist_ok=True)
        verilator.build(target, folder, _MAIN)
        for name, text in target.files.items():
            (folder / name).write_text(text)
        with (folder / "input.bin").open("wb") as stream:
            for frame in frames:
                stream.write(_beats(frame.data, width, frame.id, frame.settings).tobytes())
        arguments = map(str, (width, symbols, longest, seed))
        cycles = int(run_tool([folder / target.toplevel, *arguments], folder).split()[-1])
        beats = np.fromfile(folder / "output.bin", _beat_type(symbols))
    pieces = np.split(beats, np.flatnonzero(beats["last"]) + 1)
    return [piece.tobytes() for piece in pieces if piece.size], cycles
