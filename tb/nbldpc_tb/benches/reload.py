"""The AXI4-Lite port of `decoder`, with the codes that the configuration has room for."""

import random
from dataclasses import replace
from itertools import count
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiResp

from nbldpc.cores.registers import Command, Register, ReloadImage, Status
from nbldpc_tb.benches.common import JOB, started_bench
from nbldpc_tb.decoder_bench import DecoderBench, receive_in_time
from nbldpc_tb.frames import Frame, noisy_frame
from nbldpc_tb.job import report
from nbldpc_tb.reloader import Reloader, image_of

RNG = np.random.default_rng(JOB.seed)
BUILT_IN = JOB.config
OTHERS = [BUILT_IN.reloaded(code) for code in BUILT_IN.room.codes]
LAST = OTHERS[-1] if OTHERS else BUILT_IN
# Far more than any of these tests takes; a register access that hangs ends here.
reloading_test = cocotb.test(skip=not BUILT_IN.reloadable, timeout_time=50, timeout_unit="ms")


def one_iteration(bench: DecoderBench) -> Frame:
    return noisy_frame(bench.config, RNG, iterations=1, early_stop=False)


async def decodes(bench: DecoderBench) -> None:
    """A frame that runs all layers, and a clean one that must pass every check."""
    clean = noisy_frame(bench.config, RNG, ebn0=20.0, iterations=0)
    await bench.run([one_iteration(bench), clean])


async def started(dut: Any) -> tuple[DecoderBench, Reloader]:
    bench = await started_bench(dut)
    reloader = Reloader(dut)
    rng, write, read = random.Random(JOB.seed), reloader.port.write_if, reloader.port.read_if
    for channel in (write.aw_channel, write.w_channel, write.b_channel, read.r_channel):
        channel.set_pause_generator(rng.random() < 0.3 for _ in count())
    return bench, reloader


@reloading_test
async def each_code_in_turn(dut: Any) -> None:
    """The built-in code, every other one, and the built-in one again after a reset."""
    bench, reloader = await started(dut)
    assert await reloader.status() == Status.RELOADABLE
    await decodes(bench)
    for config in OTHERS or [BUILT_IN]:
        await reloader.load(config)
        assert await reloader.status() == Status.RELOADABLE | Status.LOADED
        bench.use(config)
        await decodes(bench)
    await bench.reset()
    bench.use(BUILT_IN)
    await decodes(bench)
    report(codes_loaded=[config.code.name for config in OTHERS or [BUILT_IN]])


@reloading_test
async def writes_during_a_frame(dut: Any) -> None:
    """The frame in the decoder ends under the old code, and the next waits for the new one."""
    bench, reloader = await started(dut)
    await reloader.load(BUILT_IN)
    image = image_of(LAST)
    frame = replace(one_iteration(bench), iterations=3)
    bench.send(frame)
    await ClockCycles(dut.clk_i, 4)
    assert not await reloader.write(Register.DATA, 0xFFFF_FFFF)
    await reloader.open(image)
    assert await reloader.status() == Status.RELOADABLE | Status.LOADED | Status.OPEN
    assert not await reloader.write(Register.DATA, 0xFFFF_FFFF)
    assert not await reloader.write(Register.COMMAND, Command.COMMIT)
    await bench.receive(frame)

    bench.use(LAST)
    waiting = one_iteration(bench)
    bench.send(waiting)
    await reloader.fill(image.words)
    await reloader.commit()
    await bench.receive(waiting)


@reloading_test
async def refusals(dut: Any) -> None:
    """What does not fit is refused, and the code in use lives on."""
    bench, reloader = await started(dut)
    await reloader.load(LAST)
    bench.use(LAST)
    image, parameters = image_of(BUILT_IN), BUILT_IN.parameters()
    assert await reloader.read(Register.SIGNATURE) == image.header[Register.SIGNATURE]
    misfits = [(Register.SIGNATURE, image.header[Register.SIGNATURE] ^ 1)]
    for register in (Register.LAYERS, Register.BLOCKS, Register.EDGES):
        limit = await reloader.read(register)
        assert limit is not None and limit == parameters[f"MAX_{register.name}"]
        assert await reloader.write(register, limit)
        misfits += [(register, 0), (register, limit + 1), (register, 0x1_0001)]
    for misfit in misfits:
        for field in image.header.items():
            assert await reloader.write(*field)
        assert not await reloader.write(*misfit)
        assert not await reloader.write(Register.COMMAND, Command.OPEN)
    for write in ((Register.STATUS, 1), (Register.COMMAND, 0), (0x1C, 1), (Register.DATA, 1)):
        assert not await reloader.write(*write)
    assert (await reloader.port.write(Register.LAYERS, b"\x01")).resp == AxiResp.SLVERR
    assert await reloader.read(Register.DATA) is None

    await reloader.open(image)
    for write in (*image.header.items(), (Register.COMMAND, Command.OPEN)):
        assert not await reloader.write(*write)
    assert await reloader.write(Register.COMMAND, Command.CANCEL)
    assert not await reloader.write(Register.COMMAND, Command.OPEN)
    await decodes(bench)


@reloading_test
async def wrong_table_lengths(dut: Any) -> None:
    """Too few words cannot be committed, and one too many is refused."""
    bench, reloader = await started(dut)
    image = image_of(LAST)
    await reloader.open(image)
    await reloader.fill(image.words)
    assert not await reloader.write(Register.DATA, 0)
    await reloader.commit()
    assert not await reloader.write(Register.COMMAND, Command.COMMIT)

    await reloader.open(image)
    await reloader.fill(image.words[:-1])
    assert not await reloader.write(Register.COMMAND, Command.COMMIT)
    assert Status.REFUSED in await reloader.status()
    assert await reloader.write(Register.COMMAND, Command.CANCEL)
    assert await reloader.status() == Status.RELOADABLE
    await decodes(bench)


async def refused_image(reloader: Reloader, image: ReloadImage) -> None:
    """Send it with one bit flipped."""
    words = list(image.words)
    words[RNG.integers(len(words) - 1)] ^= 1
    await reloader.open(image)
    await reloader.fill(words)
    assert not await reloader.write(Register.COMMAND, Command.COMMIT)
    assert Status.REFUSED | Status.OPEN in await reloader.status()


@reloading_test
async def a_damaged_image(dut: Any) -> None:
    """It starts no frame. The built-in code outlives it; after a loaded one, no word is valid."""
    bench, reloader = await started(dut)
    image = image_of(LAST)
    await refused_image(reloader, image)
    waiting = noisy_frame(BUILT_IN, RNG, ebn0=20.0, iterations=0)
    bench.send(waiting)
    await ClockCycles(dut.clk_i, 8)
    assert not dut.s_axis_tready.value and Status.READY in await reloader.status()
    assert await reloader.write(Register.COMMAND, Command.CANCEL)
    await bench.receive(waiting)

    await reloader.load(LAST)
    await refused_image(reloader, image)
    assert await reloader.write(Register.COMMAND, Command.CANCEL)
    await reloader.open(image)
    await reloader.fill(image.words[:1])
    assert await reloader.write(Register.COMMAND, Command.CANCEL)
    assert await reloader.status() == Status.RELOADABLE | Status.NO_CODE

    # A frame that still waits to leave must not profit from the next commit.
    bench.streams.sink.pause = True
    bench.send(waiting)
    while not dut.m_axis_tvalid.value:
        await ClockCycles(dut.clk_i, 1)
    await ClockCycles(dut.clk_i, 2 * BUILT_IN.code.n)
    await reloader.open(image)
    assert Status.READY not in await reloader.status()
    bench.streams.sink.pause = False
    result = await receive_in_time(bench.streams, waiting)
    assert not result.valid, "a word is valid, though the loaded code is gone"
    bench.scoreboard.clear()
    await reloader.fill(image.words)
    await reloader.commit()
    assert await reloader.status() == Status.RELOADABLE | Status.LOADED
    bench.use(LAST)
    await decodes(bench)


@reloading_test
async def images_without_a_check_value(dut: Any) -> None:
    """One that has lost it is not opened. One of format 1 loads, whatever came before it."""
    bench, reloader = await started(dut)
    image = image_of(LAST)
    for register, value in image.header.items():
        if register != Register.CHECK:
            assert await reloader.write(register, value)
    assert not await reloader.write(Register.COMMAND, Command.OPEN)
    await reloader.send(image.without_check())
    bench.use(LAST)
    await decodes(bench)


@cocotb.test(skip=BUILT_IN.reloadable, timeout_time=1, timeout_unit="ms")
async def a_fixed_core_refuses_every_write(dut: Any) -> None:
    _, reloader = await started(dut)
    assert await reloader.status() == Status(0)
    for register in Register:
        assert not await reloader.write(register, 1)
