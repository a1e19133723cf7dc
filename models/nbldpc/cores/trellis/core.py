"""The trellis core: a pipeline that takes a row of a Class-I or Class-II code every cycle."""

from types import MappingProxyType
from typing import TYPE_CHECKING

from nbldpc.codes.code import Code
from nbldpc.cores.core import Choices, Core, Top
from nbldpc.cores.design import UnsupportedError
from nbldpc.cores.trellis.design import TrellisDesign
from nbldpc.cores.trellis.schedule import trellis_schedule
from nbldpc.rules.arithmetic import Arithmetic

if TYPE_CHECKING:
    from nbldpc.config import DecoderConfig


class Trellis(Core):
    name = "trellis"
    title = "trellis"
    number = 3
    rules = ("trellis",)
    options = frozenset({"cost_input", "beat_symbols", "overlap"})
    toplevels = MappingProxyType({"trellis_cnu": {}})

    def refusal(self, code: Code) -> str | None:
        try:
            trellis_schedule(code)
        except UnsupportedError as reason:
            return str(reason)
        return None

    def design(self, code: Code, arithmetic: Arithmetic, choices: Choices) -> TrellisDesign:
        if choices.overlap is False:
            raise UnsupportedError("frames always overlap in the trellis core")
        return TrellisDesign.for_code(code, choices.beat_symbols)

    def cycle_bound(self, config: "DecoderConfig", iterations: int) -> int:
        design = config.design
        assert isinstance(design, TrellisDesign)
        beats = -(-config.code.n // design.beat_symbols)
        return 2 * beats + design.schedule.frame_cycles(iterations) + design.schedule.steps + 32

    def top(self, config: "DecoderConfig", toplevel: str) -> Top:
        top = config.parameters()
        sizes = {name: top[name] for name in ("M", "MESSAGE_BITS", "SCALE", "OFFSET")}
        return Top(sizes | {"BLOCKS": top["SLOTS"]}, ("trellis_cnu",))
