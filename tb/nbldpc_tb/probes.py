"""What the probes of all cores share. A probe rebuilds each layer from the core's writes."""

from collections.abc import Callable
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from nbldpc.arrays import Ints
from nbldpc.config import DecoderConfig
from nbldpc_tb import cores

# Takes all (n, q) posteriors and the layer's (edges, q) check messages, by the variable's symbol.
LayerCallback = Callable[[Ints, Ints], None]


class Probe:
    """`config` may be replaced between frames, after a reload."""

    def __init__(self, dut: Any, config: DecoderConfig, on_layer: LayerCallback) -> None:
        self.config = config
        self.on_layer = on_layer
        self.clear()
        self.attach(dut)

    def attach(self, dut: Any) -> None:
        """Start the monitors."""
        raise NotImplementedError

    def clear(self) -> None:
        """Forget a layer that a reset cut short."""
        raise NotImplementedError


def find_probes() -> dict[str, type[Probe]]:
    """By the name of its core, the `Probe` that each module of `nbldpc_tb.cores` defines."""
    probes = {}
    for _, name, _ in iter_modules(cores.__path__):
        module = import_module(f"{cores.__name__}.{name}")
        for value in vars(module).values():
            own = isinstance(value, type) and value.__module__ == module.__name__
            if own and issubclass(value, Probe):
                probes[name] = value
    return probes


def __getattr__(name: str) -> type[Probe]:
    """An earlier release defined the probes here."""
    if name.endswith("Probe"):
        for probe in find_probes().values():
            if probe.__name__ == name:
                return probe
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
