"""The order in which the trellis core visits rows, and the stalls that keep it bit-true.

The core takes one row a cycle. With circulants of size Z, a *pass* is Z such steps: pass 0 loads a
frame and pass l + 1 is layer l. At step k of a pass, block column j is at lane offset[j] + k mod Z.
"""

from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Bools, Ints
from nbldpc.codes.circulants import NotQuasiCyclicError, circulant_matrix
from nbldpc.codes.code import Code
from nbldpc.codes.quasi_cyclic import MAX_BLOCKS, BlockMatrix
from nbldpc.cores.design import UnsupportedError

# These follow from the pipeline in hdl/cores/trellis/trellis_pkg.sv.
LOOP_CYCLES = 10
VERDICT_STALLS = 4  # after these, a frame can still end before the next iteration writes anything
DRAIN_CYCLES = 15

MAX_Q = 64  # the extra column compares q * q / 2 paths every cycle


@dataclass(frozen=True)
class Pipeline:
    loop_cycles: int = LOOP_CYCLES  # from reading a posterior until its update can be read
    record_cycles: int = LOOP_CYCLES  # the same for a row's record
    drain_cycles: int = DRAIN_CYCLES  # from a frame's last row to the next frame's first


TRELLIS_PIPELINE = Pipeline()
COARSE_PIPELINE = Pipeline(loop_cycles=8, record_cycles=10, drain_cycles=13)  # coarse_pkg.sv


@dataclass(frozen=True, eq=False)
class TrellisSchedule:
    first_rows: Ints  # (layers,): the row of each layer that goes first
    offsets: Ints  # (passes, blocks)
    active: Bools  # (passes, blocks): the pass writes this block column
    decides: Bools  # (passes, blocks): and no later layer does, so its hard decisions stand
    stalls: Ints  # (passes,): idle cycles after the pass
    taps: Ints  # (layers, blocks): the syndrome row of a pass's first decision; -1 for a zero block
    steps: int
    pipeline: Pipeline = TRELLIS_PIPELINE

    @property
    def cycles_per_iteration(self) -> int:
        return int((self.steps + self.stalls[1:]).sum())

    def frame_cycles(self, iterations: int) -> int:
        """From the start of a frame to that of the next, if both streams keep up."""
        later_passes = iterations * self.cycles_per_iteration
        last_stalls = self.stalls[-1] if iterations else self.stalls[0]
        drain = self.pipeline.drain_cycles
        return int(self.steps + self.stalls[0] + later_passes - last_stalls + drain)


def trellis_matrix(code: Code) -> BlockMatrix:
    """The blocks of H, or UnsupportedError with what does not fit."""
    if code.q > MAX_Q:
        raise _refusal(f"fields up to GF({MAX_Q}), and {code.name} is over GF({code.q})")
    try:
        matrix = circulant_matrix(code)
    except NotQuasiCyclicError as fault:
        raise _refusal(f"circulant blocks, and {code.name} is a plain matrix: {fault}") from None
    if max(matrix.layers, matrix.blocks) > MAX_BLOCKS:
        raise _refusal(
            f"up to {MAX_BLOCKS} block rows and block columns, and {code.name} has "
            f"{matrix.layers} by {matrix.blocks} blocks of size {matrix.lanes}"
        )
    return matrix


def _refusal(limit: str) -> UnsupportedError:
    return UnsupportedError(f"the trellis core takes {limit}; the layer2 core takes this code")


def trellis_schedule(code: Code, pipeline: Pipeline = TRELLIS_PIPELINE) -> TrellisSchedule:
    matrix = trellis_matrix(code)
    exponents, present = matrix.shifts, matrix.shifts >= 0
    layers, blocks, steps = matrix.layers, matrix.blocks, matrix.lanes

    first_rows = _first_rows(exponents, present, steps)
    offsets = np.where(present, (exponents + first_rows[:, None]) % steps, 0)
    last_layer = layers - 1 - present[::-1].argmax(axis=0)
    decides = present & (np.arange(layers)[:, None] == last_layer)

    # Loading walks each block column as its last layer does, so both use the same syndrome taps.
    load_offsets = offsets[last_layer, np.arange(blocks)]
    taps = np.where(present, (load_offsets - exponents) % steps, -1)
    everything = np.ones(blocks, dtype=bool)
    offsets, active = np.vstack([load_offsets, offsets]), np.vstack([everything, present])
    stalls = _stalls(offsets, active, steps, pipeline.loop_cycles)
    stalls[-1] += max(pipeline.record_cycles - (steps + stalls[1:]).sum(), 0)
    return TrellisSchedule(
        first_rows, offsets, active, np.vstack([everything, decides]), stalls, taps, steps, pipeline
    )


def _first_rows(exponents: Ints, present: Bools, steps: int) -> Ints:
    """Start each layer where it trails the one before by the most, in all the blocks they share."""
    first_rows = np.zeros(len(exponents), dtype=np.int64)
    for layer in range(1, len(exponents)):
        shared = present[layer] & present[layer - 1]
        leads = (exponents[layer] - exponents[layer - 1] - first_rows[layer - 1])[shared]
        worst_leads = ((leads + np.arange(steps)[:, None]) % steps).max(axis=1, initial=0)
        first_rows[layer] = worst_leads.argmin()
    return first_rows


def _stalls(offsets: Ints, active: Bools, steps: int, loop_cycles: int) -> Ints:
    """The fewest stalls, pass by pass, for which no posterior is read while it is in flight."""
    passes = len(offsets)
    stalls = np.zeros(passes, dtype=np.int64)
    stalls[[0, -1]] = VERDICT_STALLS
    written_from, written_offsets = np.zeros_like(offsets[0]), offsets[0]
    previous, start = 0, 0
    for current in [*range(1, passes)] * 2:  # the second lap meets the first one's writes
        # A pass that starts d lanes ahead first reads what the earlier one read at its step d.
        leads = (offsets[current] - written_offsets) % steps
        earliest = (written_from + leads + loop_cycles)[active[current]].max()
        stalls[previous] = max(stalls[previous], earliest - start - steps)
        previous, start = current, start + steps + stalls[previous]
        written_from = np.where(active[current], start, written_from)
        written_offsets = np.where(active[current], offsets[current], written_offsets)
    return stalls
