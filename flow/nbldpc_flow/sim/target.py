"""What to simulate."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from nbldpc.config import DecoderConfig
from nbldpc.cores.design import Parameters
from nbldpc_flow.paths import hdl_sources

SIMULATORS = ("verilator", "icarus")


@dataclass(frozen=True)
class Target:
    toplevel: str
    parameters: Parameters = field(default_factory=dict)
    files: Mapping[str, str] = field(default_factory=dict)  # read by $readmemh, by name
    sources: tuple[Path, ...] = field(default_factory=lambda: tuple(hdl_sources()))
    # Modules whose signals a bench reads. Verilator optimises away those of all others.
    visible: tuple[str, ...] = ()
    waves: bool = False
    coverage: bool = False  # Verilator's line and toggle counts, in coverage.dat
    long_run: bool = False  # worth a minute more of compiling, for several times the speed

    def build_key(self, tool: str) -> str:
        """Differs whenever the build would, so that a stale one is never reused."""
        settings = (tool, self.toplevel, dict(self.parameters), self.visible)
        digest = hashlib.sha256(
            repr((*settings, self.waves, self.coverage, self.long_run)).encode()
        )
        for source in self.sources:
            digest.update(source.name.encode() + b"\0" + source.read_bytes())
        return digest.hexdigest()[:16]


def decoder_target(config: DecoderConfig, waves: bool = False) -> Target:
    files = dict(config.design.table_files().values())
    return Target(
        "decoder", config.parameters(), files, visible=(f"{config.core}_core",), waves=waves
    )
