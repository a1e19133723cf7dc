"""`export`, `encode`, `decode` and `generate` as functions. Bad input raises nbldpc.InputError."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from nbldpc import Code, InputError, default_arithmetic, load_code
from nbldpc.arrays import Floats, Ints
from nbldpc.codes.field import plain_elements
from nbldpc.config import DecoderConfig, configure
from nbldpc.files.atomic import atomic_writer
from nbldpc.files.frame_forms import numeric_array, read_frames
from nbldpc.files.frames import read_symbols
from nbldpc.files.matrix_writer import matrix_lines
from nbldpc.files.rows import FilePath
from nbldpc_flow.decoding import ENGINES, DecodedFrame, decode_in_model, decode_in_simulator
from nbldpc_flow.encoding import encode_in
from nbldpc_flow.receiving.reading import Reading
from nbldpc_flow.receiving.receiver import only_messages, receive, with_messages
from nbldpc_flow.receiving.trials import Trials

_log = logging.getLogger("nbldpc")

# Whatever the commands take as CODE, or a code, or a code on a chosen core.
CodeLike: TypeAlias = FilePath | Code | DecoderConfig


def export(
    code: CodeLike, path: FilePath, *, layout: str = "full", coefficients: str | None = None
) -> None:
    """Write H, by default in the layout's usual convention. It reads back as the same matrix."""
    lines = list(matrix_lines(_code(code), layout, coefficients))
    with atomic_writer(path) as stream:
        stream.writelines(f"{line}\n" for line in lines)


def encode(code: CodeLike, messages: ArrayLike | FilePath, *, engine: str = "model") -> Ints:
    """The codewords (..., n) of messages (..., k), or of those in a file.

    With the name of a simulator as `engine`, the RTL encoder makes them.

    >>> encode("class1-9-3", [1, 2, 3]).shape
    (9,)
    """
    code = _code(code)
    if isinstance(messages, str | os.PathLike):
        messages = list(read_symbols(messages, code.k, code.q))
    array = numeric_array(messages, "messages")
    plain_elements(messages, code.field, "the message")
    # Not bytes, in which a caller's 1 - 2 * bit would wrap around.
    return encode_in(engine, code, array).astype(np.int64)


def decode(
    code: CodeLike,
    frames: ArrayLike | FilePath,
    *,
    engine: str = "model",
    iterations: int = 10,
    early_stop: bool = True,
    input: str = "llr",
    negate: bool = False,
    llr_scale: float | str | None = None,
    on_note: Callable[[str], None] = _log.warning,
) -> list[DecodedFrame]:
    """Decode LLRs: one frame of n * log2(q), an array of such frames, or a file of them.

    A configuration with `cost_input` takes (n, q) symbol costs for a frame. `input`, `negate` and
    `llr_scale` are the command's options for frames in another form. `on_note` gets a line if the
    frames seem to need one of them, and the factor that `llr_scale="auto"` finds.

    >>> decode("class1-9-3", [-1.0] + [4.0] * 17)[0].symbols.tolist()
    [0, 0, 0, 0, 0, 0, 0, 0, 0]
    """
    if engine not in ENGINES:
        raise InputError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    config = code if isinstance(code, DecoderConfig) else None
    code, cost_input = _code(code), bool(config and config.cost_input)
    arithmetic = config.arithmetic if config else default_arithmetic(code)

    def run(inputs: Iterable[Floats]) -> Iterator[DecodedFrame]:
        if engine == "model":
            return decode_in_model(code, arithmetic, inputs, iterations, early_stop, cost_input)
        core = config or configure(code)
        return decode_in_simulator(core, engine, inputs, iterations, early_stop)

    values = read_frames(code, frames, input, cost_input)
    reading = Reading(input, negate, cost_input=cost_input)
    results = receive(
        values, run, Trials(code, arithmetic, iterations), reading, llr_scale, on_note
    )
    if config and config.message_output:
        results = only_messages(code, results)
    return list(with_messages(code, results, on_note))


def generate(
    code: CodeLike,
    folder: FilePath,
    *,
    name: str = "nbldpc",
    frames: int = 3,
    seed: int = 1,
    force: bool = False,
    prefix: str = "",
    iterations: int | None = None,
    early_stop: bool = True,
    encoder: bool = False,
    c_model: bool = False,
) -> Path:
    """Write a core with `frames` test frames, and return the file of its top, `<name>_decoder`.

    Files in the folder that are not as nbldpc wrote them are overwritten only with `force`.
    `prefix` goes before the name of every module beneath the top. With `iterations`, that limit
    and `early_stop` hold for every frame, and the top has no `s_axis_tuser`. `encoder` adds
    `<name>_encoder`, and `c_model` adds the C model of a list core in c/.
    """
    from nbldpc_flow.generation.core import write_core

    config = code if isinstance(code, DecoderConfig) else configure(_code(code))
    return write_core(
        config,
        Path(folder),
        name=name,
        frames=frames,
        seed=seed,
        force=force,
        prefix=prefix,
        iterations=iterations,
        early_stop=early_stop,
        encoder=encoder,
        c_model=c_model,
    )


def _code(code: CodeLike) -> Code:
    if isinstance(code, DecoderConfig):
        return code.code
    return code if isinstance(code, Code) else load_code(code)
