"""Codes to load into a reloadable core, made from what it was built for. Needs no simulator."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import product

import numpy as np

from nbldpc import load_code
from nbldpc.codes.code import Code
from nbldpc.config import DecoderConfig
from nbldpc.cores.registers import Register
from nbldpc.errors import InputError

# The parameter that limits each size.
SIZES = {
    Register.LAYERS: "MAX_LAYERS",
    Register.BLOCKS: "MAX_BLOCKS",
    Register.EDGES: "MAX_EDGES",
}


@cache
def another_code(config: DecoderConfig) -> DecoderConfig:
    """The hardware with a code whose tables differ from the built-in ones, if any fits."""
    own = config.reload_image().words
    others = (other for other in _loadable(config) if other.reload_image().words != own)
    return next(others, config.reloaded(config.code))


def largest_codes(config: DecoderConfig) -> list[DecoderConfig]:
    """For each of SIZES, the hardware with the largest code that was found to fit."""
    limits = config.parameters()
    best = {size: (0, config) for size in SIZES}
    for other in _loadable(config):
        header = other.reload_image().header
        best |= {size: (header[size], other) for size in SIZES if header[size] > best[size][0]}
        if all(best[size][0] == limits[name] for size, name in SIZES.items()):
            break
    return list(dict.fromkeys(other for _, other in best.values()))


def _loadable(config: DecoderConfig) -> Iterator[DecoderConfig]:
    for code in _candidates(config):
        with suppress(InputError):
            other = config.reloaded(load_code(code) if isinstance(code, str) else code)
            other.reload_image()
            yield other


def _candidates(config: DecoderConfig) -> Iterator[Code | str]:
    yield from config.room.codes
    code, parameters = config.code, config.parameters()
    layers, blocks, degree = (
        int(str(parameters[name])) for name in ("MAX_LAYERS", "MAX_BLOCKS", "DEGREE")
    )
    with suppress(InputError):
        yield _tiled(code, layers, blocks, degree)
    with suppress(InputError):
        yield _tiled(code, layers, code.n // (code.q - 1), degree)
    yield code
    families = [f"class1:q={code.q},c={c}" for c in range(1, code.q) if (code.q - 1) % c == 0]
    families += [f"class2:q={code.q},t={t}" for t in range(1, code.field.m + 1)]
    for rho, family, first in product(
        dict.fromkeys([blocks, degree + 1, degree]), families, (layers, 0)
    ):
        yield f"{family},gamma={layers},rho={rho},first_column={first}"


def _tiled(code: Code, layers: int, blocks: int, degree: int) -> Code:
    """The code's circulants, from its second layer on and round again, to fill these sizes."""
    lanes = code.q - 1
    own = code.dense().reshape(-1, lanes, code.n // lanes, lanes)
    tiled = own[(np.arange(layers) + 1) % len(own)][:, :, np.arange(blocks) % own.shape[2]]
    for layer, rows in enumerate(tiled):
        present = np.flatnonzero(rows.any(axis=(0, 2)))
        rows[:, np.roll(present, -layer * degree)[degree:]] = 0
    matrix = tiled.reshape(layers * lanes, blocks * lanes)
    return Code.from_dense(f"{code.name}, tiled", code.field, matrix)
