"""The named configurations of named.toml, for lint, tests, coverage, mutation and synthesis."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from nbldpc.config import DecoderConfig
from nbldpc.errors import InputError
from nbldpc_flow.core_options import parse_config

USES = (
    *("lint", "icarus", "verilator", "full-size", "stress"),
    *("synthesis", "netlist", "coverage", "mutation", "manual"),
)
_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Named:
    name: str
    options: str  # CODE and its flags. A matrix file lies beside named.toml.
    uses: tuple[str, ...] = ()
    long: tuple[str, ...] = ()  # further uses, by tests that only `make regress` runs
    covers: str = "decoder"

    @property
    def arguments(self) -> list[str]:
        words = self.options.split()
        return [str(_FOLDER / word) if word.endswith(".alist") else word for word in words]

    def config(self) -> DecoderConfig:
        return parse_config(self.arguments)


@cache
def all_named() -> dict[str, Named]:
    tables = tomllib.loads((_FOLDER / "named.toml").read_text())["configurations"]
    return {
        name: Named(name, **table | {key: tuple(table.get(key, ())) for key in ("uses", "long")})
        for name, table in tables.items()
    }


def named(name: str) -> Named:
    """One configuration.

    >>> named("small-layer2").config().describe()
    'class2-12-6, layer2, minmax'
    """
    if name not in all_named():
        raise InputError(f"no configuration is named {name!r}: `nbldpc configurations` lists them")
    return all_named()[name]


def used_by(use: str) -> list[Named]:
    if use not in USES:
        raise InputError(f"a use must be one of {', '.join(USES)}, not {use!r}")
    return [each for each in all_named().values() if use in each.uses + each.long]


def expand_name(arguments: list[str]) -> list[str]:
    """Replace an @NAME that follows the command by its options. A file of that name goes first."""
    if len(arguments) < 2 or not arguments[1].startswith("@") or Path(arguments[1]).exists():
        return arguments
    return [arguments[0], *named(arguments[1][1:]).arguments, *arguments[2:]]
