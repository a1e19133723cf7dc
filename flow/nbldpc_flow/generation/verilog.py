"""Python values as Verilog text, and the ports of a generated top level."""

import json
import re
from typing import NamedTuple

from nbldpc.config import DecoderConfig
from nbldpc.cores.design import Bits
from nbldpc.encoding.design import EncoderDesign
from nbldpc_tb.frames import symbol_bytes

_LITERAL_DIGITS = 64  # tools limit a token's length
_GROUP = 16  # they also copy a concatenation for each of its parts, so a long one is a tree


class Port(NamedTuple):
    direction: str
    width: int
    name: str
    comment: str = ""

    @property
    def range(self) -> str:
        return f"[{self.width - 1}:0] " if self.width > 1 else ""


REGISTER_PORTS = tuple(
    Port(direction, width, f"s_axil_{name}")
    for direction, width, name in (
        *(("input", 1, "awvalid"), ("output", 1, "awready"), ("input", 5, "awaddr")),
        *(("input", 1, "wvalid"), ("output", 1, "wready")),
        *(("input", 32, "wdata"), ("input", 4, "wstrb")),
        *(("output", 1, "bvalid"), ("input", 1, "bready"), ("output", 2, "bresp")),
        *(("input", 1, "arvalid"), ("output", 1, "arready"), ("input", 5, "araddr")),
        *(("output", 1, "rvalid"), ("input", 1, "rready")),
        *(("output", 32, "rdata"), ("output", 2, "rresp")),
    )
)


def top_ports(config: DecoderConfig, has_settings: bool) -> list[Port]:
    beat_bits = 8 * config.design.beat_symbols
    fields = "code, " * (len(config.codes) > 1) + "early stop, iteration limit"
    settings = Port("input", config.settings_bits, "s_axis_tuser", f"{{{fields}}}")
    clock, reset, *streams = stream_ports(
        beat_bits * symbol_bytes(config),
        beat_bits,
        settings if has_settings else None,
        "{framing error, valid, iterations}",
    )
    return [clock, reset, *(REGISTER_PORTS if config.reloadable else ()), *streams]


def stream_ports(in_bits: int, out_bits: int, settings: Port | None, status: str) -> list[Port]:
    """With the clock and the reset. `status` is the comment of m_axis_tuser."""
    return [
        Port("input", 1, "clk_i"),
        Port("input", 1, "rst_ni", "synchronous"),
        Port("input", 1, "s_axis_tvalid"),
        Port("output", 1, "s_axis_tready"),
        Port("input", in_bits, "s_axis_tdata"),
        Port("input", 1, "s_axis_tlast"),
        Port("input", 8, "s_axis_tid"),
        *([settings] if settings else []),
        Port("output", 1, "m_axis_tvalid"),
        Port("input", 1, "m_axis_tready"),
        Port("output", out_bits, "m_axis_tdata"),
        Port("output", 1, "m_axis_tlast"),
        Port("output", 8, "m_axis_tid"),
        Port("output", 10, "m_axis_tuser", status),
    ]


def tables_inside(config: DecoderConfig) -> dict[str, Bits]:
    """Parameters that replace the table files. To Verilog, an empty name is a zero byte."""
    return {**dict.fromkeys(config.table_files(), Bits(8, 0)), **table_parameters(config)}


def table_parameters(design: DecoderConfig | EncoderDesign) -> dict[str, Bits]:
    """Each table file as a `*_TABLE` parameter: its lines, the first in the lowest digits."""
    parameters = {}
    for name, (_, text) in design.table_files().items():
        digits = "".join(reversed(text.split()))
        parameters[name.replace("_FILE", "_TABLE")] = Bits(4 * len(digits), int(digits, 16))
    return parameters


def literal(value: int | Bits, indent: int = 6) -> str:
    """A constant. A long one is a concatenation, whose closing brace is indented this far."""
    if isinstance(value, int) or value.width <= 4 * _LITERAL_DIGITS:
        return str(value)
    part_bits = 4 * _LITERAL_DIGITS
    while part_bits * _GROUP < value.width:
        part_bits *= _GROUP
    parts = [
        Bits(min(part_bits, value.width - shift), value.value >> shift & ~(-1 << part_bits))
        for shift in reversed(range(0, value.width, part_bits))
    ]
    lines = ",\n".join(" " * (indent + 2) + literal(part, indent + 2) for part in parts)
    return f"{{\n{lines}\n{' ' * indent}}}"


def quoted(text: str) -> str:
    """A user's text as one line of ASCII, which can neither end a comment nor start markup."""
    return re.sub(r"[`*$]", lambda mark: f"\\u{ord(mark[0]):04x}", json.dumps(text))
