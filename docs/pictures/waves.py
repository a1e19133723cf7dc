"""Waveforms, simulated in Icarus and drawn by WaveDrom."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import wavedrom

from nbldpc import configure, load_code
from nbldpc.config import DecoderConfig, Room
from nbldpc.cores.registers import Command, Register, Status
from nbldpc_flow.sim.runner import simulate
from nbldpc_flow.sim.target import decoder_target
from nbldpc_tb.job import Job

Sample = dict[str, int]
_DATAPATH = "g_layer2.u_core.u_datapath."
_STATES = "Idle", "Scan", "wait", "Send", "AwaitCnu", "Update", "wait"


@dataclass(frozen=True)
class Signal:
    path: str
    label: Callable[[int], str] | None = None  # of a bus's value
    valid: str | None = None  # the signal without which the bus means nothing

    @property
    def name(self) -> str:
        return self.path.split(".")[-1]


def _stream(prefix: str, data: str) -> list[Signal]:
    valid = f"{prefix}_tvalid"
    return [
        Signal(valid),
        Signal(f"{prefix}_tready"),
        Signal(f"{prefix}_tdata", data.format, valid),
        Signal(f"{prefix}_tlast", None, valid),
        Signal(f"{prefix}_tid", str, valid),
        Signal(f"{prefix}_tuser", "0x{:03X}".format, valid),
    ]


INPUT, OUTPUT = _stream("s_axis", "{:04X}"), _stream("m_axis", "{}")
ROW = [
    Signal(_DATAPATH + "state_q", _STATES.__getitem__),
    *(Signal(_DATAPATH + name) for name in ("cnu_busy", "check_write", "posterior_write")),
    Signal(_DATAPATH + "posterior_column", str, "posterior_write"),
]
RELOAD = [
    *(Signal(f"s_axil_{name}") for name in ("awvalid", "awready")),
    Signal("s_axil_awaddr", "{:02X}".format, "s_axil_awvalid"),
    Signal("s_axil_wdata", "{:X}".format, "s_axil_wvalid"),
    Signal("s_axil_bvalid"),
    Signal("s_axil_bresp", str, "s_axil_bvalid"),
    *(Signal(f"s_axil_{name}") for name in ("arvalid", "rvalid")),
    Signal("s_axil_rdata", "{:X}".format, "s_axil_rvalid"),
    *(Signal(name) for name in ("s_axis_tvalid", "s_axis_tready", "m_axis_tvalid")),
]


def _simulate(config: DecoderConfig, test: str, signals: Sequence[Signal]) -> list[Sample]:
    paths = {signal.path for signal in signals}
    paths |= {"s_axil_wvalid", "m_axis_tlast"}
    job = Job(config, extras={"signals": sorted(paths)})
    return list(
        simulate(decoder_target(config), "wave_bench", job, "icarus", test).report["samples"]
    )


def _lane(signal: Signal, windows: Sequence[Sequence[Sample]]) -> dict[str, Any]:
    wave, data, last = "", [], None
    for index, window in enumerate(windows):
        wave += "|" * bool(index)
        for sample in window:
            value = sample[signal.name] if sample.get(signal.valid or "", 1) else None
            if wave and value == last:
                wave += "."
            elif value is None:
                wave += "x"
            elif signal.label:
                wave += "="
                data.append(signal.label(value))
            else:
                wave += str(value)
            last = value
    return {"name": signal.name, "wave": wave, "data": data}


def _save(path: Path, signals: Sequence[Signal], *windows: Sequence[Sample]) -> None:
    """A break stands for the cycles between two windows."""
    clock = "p" + "|".join("." * len(window) for window in windows)[1:]
    lanes = [{"name": "clk_i", "wave": clock}, *(_lane(signal, windows) for signal in signals)]
    drawing = wavedrom.render(json.dumps({"signal": lanes}))
    # Without a background, the labels vanish on a dark page.
    drawing.elements.insert(0, drawing.rect(size=("100%", "100%"), style="fill:white"))
    # The skin defines every shape of a wave, which is most of the file.
    text = drawing.tostring()
    for shape in drawing.defs.elements[:]:
        if shape.elementname == "g" and f'#{shape["id"]}"' not in text:
            drawing.defs.elements.remove(shape)
    drawing.saveas(path)


def _cycles(samples: Sequence[Sample], **values: int) -> list[int]:
    return [cycle for cycle, sample in enumerate(samples) if values.items() <= sample.items()]


def _frame(folder: Path) -> None:
    config = configure(load_code("class1-9-3"), core="layer2")
    samples = _simulate(config, "one_frame", [*INPUT, *OUTPUT, *ROW])
    for name, signals in (("input", INPUT), ("output", OUTPUT)):
        offered = _cycles(samples, **{signals[0].name: 1})
        _save(folder / f"{name}.svg", signals, samples[max(offered[0] - 1, 0) : offered[-1] + 3])
    start, busy = _cycles(samples, state_q=1)[0], _cycles(samples, cnu_busy=1)[0]
    update = _cycles(samples, state_q=5)[0]
    windows = samples[start - 1 : busy + 1], samples[update - 2 : update + 8]
    _save(folder / "layer2-row.svg", ROW, *windows)


def _reload(folder: Path) -> None:
    room = Room((load_code("class2-12-6"),))
    config = configure(load_code("class1-9-3"), network="barrel", room=room)
    samples = _simulate(config, "reload_behind_a_frame", RELOAD)
    command = {"s_axil_awvalid": 1, "s_axil_awaddr": Register.COMMAND}
    opened = _cycles(samples, **command, s_axil_wdata=Command.OPEN)[0]
    committed = _cycles(samples, **command, s_axil_wdata=Command.COMMIT)[0]
    left = _cycles(samples, m_axis_tvalid=1, m_axis_tlast=1)[0]
    status = Status.OPEN | Status.READY | Status.RELOADABLE
    ready = _cycles(samples, s_axil_rvalid=1, s_axil_rdata=status)[0]
    windows = samples[opened - 5 : opened + 7], samples[left - 1 : ready + 2]
    _save(folder / "reload-open.svg", RELOAD, *windows)
    windows = samples[ready + 1 : ready + 10], samples[committed - 4 : committed + 7]
    _save(folder / "reload-commit.svg", RELOAD, *windows)


def draw(folder: Path) -> None:
    _frame(folder)
    _reload(folder)
