"""The path that an earlier release gave the trellis core's probe."""

from nbldpc_tb.cores.trellis import TrellisProbe

__all__ = ["TrellisProbe"]
