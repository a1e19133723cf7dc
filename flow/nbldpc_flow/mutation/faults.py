"""Generates single faults from the text of the RTL."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from nbldpc_flow.paths import RELEASED

_SWAPS = {
    **{"&": "|", "|": "&", "^": "|", "&&": "||", "||": "&&", "+": "-", "-": "+", "*": "+"},
    **{"==": "!=", "!=": "==", "<": ">=", ">": "<=", ">=": "<", "<<": ">>", ">>": "<<"},
}
# (kind, pattern, what takes the place of the match). The formatter puts spaces round operators.
_RULES: list[tuple[str, str, str]] = [
    *(("operator", rf"(?<= ){re.escape(old)}(?= )", new) for old, new in _SWAPS.items()),
    ("operator", r"[~!](?=[\w(])", ""),
    ("constant", r"(?<!\w)'0\b", "'1"),
    ("constant", r"(?<!\w)'1\b", "'0"),
    ("constant", r"\b1'b0\b", "1'b1"),
    ("constant", r"\b1'b1\b", "1'b0"),
    ("constant", r"(?<=[ (])\d+(?=[ ;)])", r"(\g<0> + 1)"),
    ("condition", r"\bif \(([^()]*)\)", r"if (!(\1))"),
    ("condition", r"\bif \((?!!rst_ni)[^()]*\)", "if (1)"),
    ("index", r"\[(\w+)\]", r"[\1^1]"),
    ("index", r"\[([^\[\]:]+)\+:", r"[\1+1+:"),
    ("index", r"(?:(?<== )|(?<=assign ))\{(\w+), (\w+)\}", r"{\2, \1}"),
]
# Declarations: a wider signal, a deeper memory or a default that nothing uses is no fault.
_DECLARATION = re.compile(r"\s*(input|output|logic|parameter|typedef|function|int|\.DEPTH|\(\*)\W")
_SIMULATION = re.compile(
    r"`ifndef SYNTHESIS[^`]*(`ifdef[^`]*(`else[^`]*)?`endif[^`]*)*`endif|`ifdef YOSYS[^`]*"
)


@dataclass(frozen=True)
class Fault:
    file: str  # below hdl/
    line: int  # from 1
    kind: str
    before: str
    after: str

    @property
    def name(self) -> str:
        """Stays the same when other lines move."""
        return f"{self.file}: {self.after.strip()}"

    @property
    def module(self) -> str:
        return Path(self.file).stem

    def plant(self, root: Path) -> None:
        lines = (root / self.file).read_text().splitlines()
        lines[self.line - 1] = self.after
        (root / self.file).write_text("\n".join(lines) + "\n")


def possible_faults(root: Path, file: str) -> Iterator[Fault]:
    # Assertions are no part of the hardware, and no simulator reads what is for Yosys.
    text = _SIMULATION.sub(lambda match: "\n" * match[0].count("\n"), (root / file).read_text())
    for number, line in enumerate(text.splitlines(), 1):
        code = line.partition("//")[0].rstrip()
        if _DECLARATION.match(code):
            continue
        for kind, pattern, replacement in _RULES:
            for match in re.finditer(pattern, code):
                after = code[: match.start()] + match.expand(replacement) + code[match.end() :]
                yield Fault(file, number, kind, code, after)


def drawn_faults(root: Path, seed: int) -> dict[str, list[Fault]]:
    """Each file's faults in a seeded order, which an edit to other lines does not disturb."""
    files = sorted(path.relative_to(root).as_posix() for path in root.rglob("*.sv"))
    return {
        file: sorted(
            possible_faults(root, file),
            key=lambda fault: random.Random(f"{seed} {fault.name}").random(),
        )
        for file in files
        if not file.startswith(f"{RELEASED}/") and not file.endswith("_assertion.sv")
    }
