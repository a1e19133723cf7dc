"""The files of a generated core, by their paths in its folder."""

import json
import re
from importlib.metadata import version

from jinja2 import Environment, PackageLoader, StrictUndefined

from nbldpc.config import DecoderConfig
from nbldpc.cores.design import Bits, hex_file
from nbldpc.errors import InputError, require_range
from nbldpc_flow.generation.vectors import load_writes, loadable, make_vectors
from nbldpc_flow.paths import hdl_root, hdl_sources
from nbldpc_flow.sim.verilator import SPEED_FLAGS
from nbldpc_tb.frames import symbol_bytes

_LITERAL_BITS = 256
_MAX_FRAMES = 10_000


def core_files(config: DecoderConfig, name: str, frames: int, seed: int) -> dict[str, str]:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,63}", name):
        raise InputError(f"name must be a letter and up to 63 letters, digits or _, not {name!r}")
    require_range("frames", frames, 1, _MAX_FRAMES)
    require_range("seed", seed, 0, 2**63 - 1)
    # With its suffix, no name can be a Verilog keyword.
    top, rtl = f"{name}_decoder", _rtl()
    if any(path.endswith(f"/{top}.sv") for path in rtl):
        raise InputError(f"the core already has a module {top}: choose another name")

    tables = config.design.table_files()
    table_names = {parameter: f"{name}_{file}" for parameter, (file, _) in tables.items()}
    vectors = make_vectors(config, frames, seed)
    vector_files = {
        f"bench/{name}_{kind}.hex": hex_file(entries)
        for kind, entries in (
            ("stimulus", vectors.stimulus),
            ("expected", vectors.expected),
            ("writes", vectors.writes),
        )
        if entries
    }
    loads = {f"{name}_load{index}.txt": each for index, each in enumerate(loadable(config), 1)}
    sources = [*rtl, f"{top}.sv"]

    templates = _environment()
    templates.globals.update(
        config=config,
        code=config.code,
        name=name,
        top=top,
        version=version("nbldpc"),
        input_bits=8 * config.design.beat_symbols * symbol_bytes(config),
        output_bits=8 * config.design.beat_symbols,
        sources=sources,
        tables=table_names,
        vectors=vectors,
        vector_files=vector_files,
        loads=loads,
        patience=_patience([config, *loads.values()], vectors.most_iterations),
        verilator_flags=SPEED_FLAGS,
    )
    rendered = {
        f"{top}.sv": "wrapper.sv",
        f"bench/{top}_tb.sv": "bench.sv",
        f"{top}.core": "fusesoc.core",
        "Makefile": "Makefile",
        "README.md": "README.md",
    }
    return {
        **rtl,
        **{table_names[parameter]: text for parameter, (_, text) in tables.items()},
        **vector_files,
        **{file: _load_file(each) for file, each in loads.items()},
        **{file: templates.get_template(f"{each}.j2").render() for file, each in rendered.items()},
        "files.f": "".join(f"{source}\n" for source in sources),
    }


def _rtl() -> dict[str, str]:
    """`decoder` and the modules and packages that it names, directly or through others."""
    sources = {path.stem: path for path in hdl_sources()}
    texts: dict[str, str] = {}
    wanted = {"decoder"}
    while wanted:
        module = wanted.pop()
        texts[module] = sources[module].read_text(encoding="utf-8")
        words = set(re.findall(r"\w+", re.sub(r"//.*", "", texts[module])))
        wanted |= (words & sources.keys()) - texts.keys()
    return {
        f"rtl/{path.relative_to(hdl_root()).as_posix()}": texts[module]
        for module, path in sources.items()
        if module in texts
    }


def _patience(configs: list[DecoderConfig], iterations: int) -> int:
    """Far more cycles than the slowest core spends between two beats."""
    work = max((each.code.edges + 4 * each.code.checks) * (each.code.q + 10) for each in configs)
    rows = configs[0].design.layer_rows
    return min(10_000 + 4 * (iterations + 1) * (work // rows + configs[0].code.edges), 2**31 - 1)


def _load_file(config: DecoderConfig) -> str:
    lines = [f"# nbldpc-load 1: address and value of each write for {_quoted(config.code.name)}"]
    lines += [f"0x{address:02x} 0x{value:08x}" for address, value in load_writes(config)]
    return "\n".join(lines) + "\n"


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("nbldpc_flow.generation"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(quoted=_quoted, literal=_literal)
    return environment


def _quoted(text: str) -> str:
    """A user's text as one line of ASCII, which can neither end a comment nor start markup."""
    return re.sub(r"[`*$]", lambda mark: f"\\u{ord(mark[0]):04x}", json.dumps(text))


def _literal(value: int | Bits) -> str:
    """A Verilog constant. A long one is a concatenation, as tools limit a token's length."""
    if isinstance(value, int) or value.width <= _LITERAL_BITS:
        return str(value)
    parts = [
        Bits(min(_LITERAL_BITS, value.width - shift), value.value >> shift & ~(-1 << _LITERAL_BITS))
        for shift in reversed(range(0, value.width, _LITERAL_BITS))
    ]
    return "{\n" + ",\n".join(f"          {part}" for part in parts) + "\n      }"
