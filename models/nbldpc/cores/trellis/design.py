"""The trellis core, which takes a Class-I or Class-II code a row at a time."""

from dataclasses import dataclass

from nbldpc.codes.code import Code
from nbldpc.cores.design import MAX_BEAT_SYMBOLS, Bits, Parameters, hex_file, join, pack
from nbldpc.cores.trellis.schedule import TrellisSchedule, trellis_schedule
from nbldpc.errors import require_range

STALL_BITS = 4  # trellis_pkg::StallBits
NO_TAP = 255


@dataclass(frozen=True, eq=False)
class TrellisDesign:
    code: Code
    schedule: TrellisSchedule
    beat_symbols: int

    @classmethod
    def for_code(cls, code: Code, beat_symbols: int | None = None) -> "TrellisDesign":
        """Left out, `beat_symbols` is the least power of two that moves a frame an iteration."""
        schedule = trellis_schedule(code)
        if beat_symbols is None:
            beat_symbols = 1 << ((code.n - 1) // schedule.cycles_per_iteration).bit_length()
        require_range("beat_symbols", beat_symbols, 1, MAX_BEAT_SYMBOLS)
        return cls(code, schedule, beat_symbols)

    @property
    def layer_rows(self) -> int:
        return self.schedule.steps

    def parameters(self) -> Parameters:
        taps = self.schedule.taps
        return {
            "LAYERS": len(taps),
            "SLOTS": taps.shape[1],
            "BEAT_SYMBOLS": self.beat_symbols,
            "SYNDROME_TAPS": pack((NO_TAP if tap < 0 else int(tap) for tap in taps.flat), 8),
        }

    def table_files(self) -> dict[str, tuple[str, str]]:
        schedule = self.schedule
        entries = [
            join(
                pack(offsets, self.code.field.m),
                pack(active, 1),
                pack(decides, 1),
                Bits(STALL_BITS, int(stalls)),
            )
            for offsets, active, decides, stalls in zip(
                schedule.offsets, schedule.active, schedule.decides, schedule.stalls, strict=True
            )
        ]
        return {"LAYER_FILE": ("layers.hex", hex_file(entries))}
