"""The trellis core's parameters and table for a code."""

from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.cores.design import (
    MAX_BEAT_SYMBOLS,
    Bits,
    Parameters,
    hex_file,
    index_bits,
    join,
    pack,
)
from nbldpc.cores.trellis.schedule import (
    COARSE_PIPELINE,
    TRELLIS_PIPELINE,
    TrellisSchedule,
    trellis_matrix,
    trellis_schedule,
)
from nbldpc.errors import require_range
from nbldpc.rules.coarse import CoarseArithmetic

STALL_BITS = 4  # trellis_pkg::StallBits
NO_TAP = 255  # also trellis_pkg::ZeroBlock


@dataclass(frozen=True, eq=False)
class TrellisDesign:
    code: Code
    schedule: TrellisSchedule
    beat_symbols: int
    coarse: CoarseArithmetic | None = None  # None under the trellis rule

    @classmethod
    def for_code(
        cls, code: Code, beat_symbols: int | None = None, coarse: CoarseArithmetic | None = None
    ) -> "TrellisDesign":
        """Left out, `beat_symbols` is the least power of two that moves a frame an iteration.

        The coarse rule saves area with two iterations, since few frames take less.
        """
        schedule = trellis_schedule(code, COARSE_PIPELINE if coarse else TRELLIS_PIPELINE)
        if beat_symbols is None:
            cycles = schedule.cycles_per_iteration * (2 if coarse else 1)
            enough = 1 << ((code.n - 1) // cycles).bit_length()
            beat_symbols = min(enough, MAX_BEAT_SYMBOLS)
        require_range("beat_symbols", beat_symbols, 1, MAX_BEAT_SYMBOLS)
        return cls(code, schedule, beat_symbols, coarse)

    def exponents(self) -> tuple[Ints, int]:
        """Factors and a step: lane x of a block has the coefficient alpha^(factor + step * x).

        The coarse rule divides each row by its first coefficient, which leaves no step.
        """
        matrix = trellis_matrix(self.code)
        if not self.coarse:
            return matrix.factors, matrix.lane_exponent
        present = matrix.shifts >= 0
        first_rows = matrix.factors + matrix.lane_exponent * matrix.shifts
        firsts = np.take_along_axis(first_rows, present.argmax(axis=1, keepdims=True), 1)
        return (first_rows - firsts) % (self.code.q - 1) * present, 0

    @property
    def layer_rows(self) -> int:
        return self.schedule.steps

    def parameters(self) -> Parameters:
        taps, (factors, step) = self.schedule.taps, self.exponents()
        tap_bits = 16 if self.schedule.steps > NO_TAP else 8  # nbldpc_pkg::tap_bits
        parameters: dict[str, int | Bits] = {
            "LAYERS": len(taps),
            "SLOTS": taps.shape[1],
            "BEAT_SYMBOLS": self.beat_symbols,
            "SYNDROME_TAPS": pack((taps % (1 << tap_bits)).ravel().tolist(), tap_bits),
        }
        if factors.any():
            parameters["BLOCK_EXPONENTS"] = pack(np.where(taps < 0, NO_TAP, factors).flat, 8)
        if self.coarse:
            parameters["THRESHOLDS"] = pack(self.coarse.thresholds, 8)
            parameters["COST_LIMIT"] = self.coarse.cost_limit
        elif step != 1:
            parameters["LANE_EXPONENT"] = step
        return parameters

    def table_files(self) -> dict[str, tuple[str, str]]:
        schedule = self.schedule
        entries = [
            join(
                pack(offsets, index_bits(schedule.steps)),
                pack(active, 1),
                pack(decides, 1),
                Bits(STALL_BITS, int(stalls)),
            )
            for offsets, active, decides, stalls in zip(
                schedule.offsets, schedule.active, schedule.decides, schedule.stalls, strict=True
            )
        ]
        return {"LAYER_FILE": ("layers.hex", hex_file(entries))}
