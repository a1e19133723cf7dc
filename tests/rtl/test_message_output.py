"""Message output, beyond the named configurations: any columns, any beat, and a bad table."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matrices import random_code
from nbldpc import Code, InputError, finite_field, load_code
from nbldpc.config import configure
from nbldpc.cores.design import index_bits
from nbldpc.cores.message_output import picking_steps
from nbldpc.cores.registers import Register
from nbldpc_flow import decode
from nbldpc_flow.errors import CheckError
from nbldpc_flow.sim.runner import build, simulate
from nbldpc_flow.sim.target import Target, decoder_target
from nbldpc_flow.sim.toplevels import verify
from nbldpc_tb.job import Job


@given(width=st.integers(1, 64), checks=st.integers(1, 39), seed=st.integers(0, 999))
def test_the_steps_pack_the_message(width, checks, seed):
    code = random_code(4, 40, [2] * checks, seed)
    steps, rotation_bits = picking_steps(code, width), index_bits(width)
    beat, picked, waiting = 0, [], []
    for step in steps:
        rest, rotation = divmod(step.value, 1 << rotation_bits)
        flags, filled = divmod(rest, 1 << width.bit_length())
        waiting += [beat * width + (at + rotation) % width for at in range(len(waiting), filled)]
        if flags & 1:
            assert len(waiting) == width
            picked, waiting = picked + waiting, []
        beat += not flags & 2
        assert flags >> 2 == (beat * width >= code.n)
    assert waiting and picked + waiting == code.message_columns.tolist() and len(steps) <= code.n


@pytest.mark.parametrize("beat_symbols", [1, 4, 7, 32])
def test_scattered_message_columns(icarus, beat_symbols):
    """The first two columns are parity symbols, and the last is in the message."""
    matrix = np.pad(random_code(4, 24, [2] * 9, 1).dense(), ((2, 0), (2, 1)))
    matrix[:2, :2] = [[1, 1], [1, 2]]
    code = Code.from_dense("scattered", finite_field(4), np.vstack([matrix, matrix[-1]]))
    assert np.count_nonzero(np.diff(code.message_columns) > 1) > 2
    config = configure(code, beat_symbols=beat_symbols, message_output=True)
    job = Job(config, frames=2, iterations=1, extras={"layers": False})
    outcome = simulate(decoder_target(config), "nbldpc_tb.benches.decoder", job, icarus, "noisy")
    assert outcome.tests == ["noisy_frames"]


def test_decode(nbldpc, icarus, tmp_path):
    frames = tmp_path / "frames"
    frames.write_text(nbldpc("encode", "class2-12-6", "--random", 3, "--ebn0", 3)[1])
    command = ("decode", "class2-12-6", frames)
    messages = nbldpc(*command, "--message")[1]
    for engine in ("model", icarus):
        assert nbldpc(*command, "--message-output", "--engine", engine)[1] == messages
    output = nbldpc(*command, "--message-output", "--engine", icarus, "--json")[1]
    config = configure(load_code("class2-12-6"), message_output=True)
    for line, result in zip(output.splitlines(), decode(config, frames), strict=True):
        record = json.loads(line)
        assert record["symbols"] == record["message"] == result.symbols.tolist()
        assert record["cycles"] <= config.cycle_bound(record["iterations"])


def test_a_table_of_zeros_gives_a_flagged_beat_and_no_hang(icarus):
    config = configure(load_code("class2-12-6"), beat_symbols=6, message_output=True)
    target = decoder_target(config)
    zeros = "00\n" * len(target.files["message.hex"].split())
    broken = replace(target, files=target.files | {"message.hex": zeros})
    with pytest.raises(CheckError, match="valid: RTL False, model True"):
        simulate(broken, "nbldpc_tb.benches.decoder", Job(config, 1, 20.0), icarus, "noisy")
    assert verify(Job(config, 1, 20.0), "decoder", icarus).report["valid_frames"] == 1


def test_refusals(icarus):
    with pytest.raises(InputError, match="k = 0"):
        full = Code.from_dense("full", finite_field(4), np.array([[1, 1], [1, 2]]))
        configure(full, message_output=True)
    for parameters in ({"MESSAGE_OUTPUT": 2}, {"MESSAGE_OUTPUT": 1, "MESSAGE_STEPS": 0}):
        with pytest.raises(CheckError, match="MESSAGE_OUTPUT_must_be"):
            build(Target("decoder", parameters), icarus)


def test_reload_images_with_and_without_it_are_told_apart():
    plain, picking = (
        configure(load_code("class1-9-3"), reloadable=True, message_output=each).reload_image()
        for each in (False, True)
    )
    assert plain.header[Register.SIGNATURE] != picking.header[Register.SIGNATURE]
