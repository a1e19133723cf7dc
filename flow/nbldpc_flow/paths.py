"""Where the RTL is, and where generated files go."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the RTL inside the package; a checkout has it at the top.
_HDL = _PACKAGE / "hdl" if (_PACKAGE / "hdl").is_dir() else _PACKAGE.parents[1] / "hdl"
RELEASED = "released"  # a folder of the RTL


def hdl_root() -> Path:
    """The RTL folder. NBLDPC_HDL puts another in its place, such as a modified copy."""
    return Path(os.environ.get("NBLDPC_HDL", _HDL)).resolve()


def hdl_sources() -> list[Path]:
    """Every RTL file, packages first as the tools require."""
    return sorted(hdl_root().rglob("*.sv"), key=lambda path: (not path.stem.endswith("_pkg"), path))


def design_sources() -> list[Path]:
    """Those that the decoder is made of: not the wrappers that keep released names working."""
    released = hdl_root() / RELEASED
    return [path for path in hdl_sources() if not path.is_relative_to(released)]


def build_root() -> Path:
    """NBLDPC_BUILD, or else build/ in the working folder."""
    return Path(os.environ.get("NBLDPC_BUILD", "build")).resolve()
