"""Points a user who chose no core to a better one than the default."""

from nbldpc.config import DecoderConfig, networks_for
from nbldpc.cores.registry import CORES


def core_advice(config: DecoderConfig) -> str | None:
    """For a code that no shuffle network takes, what another core says for itself."""
    if networks_for(config.code):
        return None
    others = (core for core in CORES.values() if core is not config.definition)
    return next((core.advice for core in others if core.advice), None)
