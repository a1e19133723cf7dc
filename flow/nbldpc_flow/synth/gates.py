"""The gate library, and the Yosys commands that map a design to it."""

from pathlib import Path

from nbldpc.config import DecoderConfig
from nbldpc.files.atomic import atomic_writer
from nbldpc_flow.sim.target import Target, as_target
from nbldpc_flow.synth.yosys import run_yosys, scratch_folder, whole_design

# Static CMOS transistors over the four of a NAND. The gates' counts are those of Yosys.
GATE_WEIGHTS = {
    "$_NOT_": 0.5,
    "$_NAND_": 1.0,
    "$_NOR_": 1.0,
    "$_AND_": 1.5,
    "$_OR_": 1.5,
    "$_ANDNOT_": 1.5,
    "$_ORNOT_": 1.5,
    "$_XOR_": 3.0,
    "$_XNOR_": 3.0,
}
FLIP_FLOP = "$_DFF_P_"
FLIP_FLOP_WEIGHT = 6.0
WEIGHTS_IN_WORDS = (
    "Gates are two-input NAND equivalents: NOT 0.5, NAND and NOR 1, AND and OR 1.5, XOR 3,\n"
    "flip-flop 6. A multiplexer, an enable or a reset is built from these gates."
)

_ABC_SCRIPT = "+strash;balance;rewrite;balance;&get,-n;&nf;&put"
_KEEP_PLAIN_FLIP_FLOPS = "-nodffe -nosdff"

FLATTEN = ("proc -norom", "flatten -noscopeinfo")
TO_SINGLE_BITS = (
    f"opt -fast -purge {_KEEP_PLAIN_FLIP_FLOPS}",
    "wreduce",
    "peepopt",
    "alumacc",
    "opt_clean -purge",
    "techmap",
    f"opt -fast -purge {_KEEP_PLAIN_FLIP_FLOPS}",
    "dffunmap",
)
MAP_TO_GATES = (
    *TO_SINGLE_BITS,
    f"abc -g cmos2,AND,OR,ANDNOT,ORNOT,XOR,XNOR -script {_ABC_SCRIPT}",
    "opt_clean -purge",
)


def write_gate_netlist(config: DecoderConfig | Target, path: Path) -> None:
    """Write a whole top level, flattened to gates, as Verilog that needs no other file.

    It has the RTL's ports and no parameters. Memories stay arrays. This is for small codes.
    """
    script, files = whole_design(as_target(config))
    script += [*FLATTEN, "memory_collect", *MAP_TO_GATES, "write_verilog -noattr netlist.v"]
    with scratch_folder() as folder:
        run_yosys(script, files, folder)
        with atomic_writer(path) as output:
            output.write((folder / "netlist.v").read_text())
