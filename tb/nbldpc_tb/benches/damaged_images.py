"""Every way to damage one write of a reload image, sent by a driver that ignores errors."""

import random
from collections.abc import Iterator
from typing import Any

import cocotb
import numpy as np

from nbldpc.cores.registers import SIZES, Command, Register, ReloadImage, Status
from nbldpc_tb.benches.common import JOB, started_bench
from nbldpc_tb.frames import noisy_frame
from nbldpc_tb.job import report
from nbldpc_tb.reloader import Reloader, image_of

OTHER = JOB.config.reloaded(JOB.config.room.codes[0])


def damaged(image: ReloadImage, flips: int) -> Iterator[tuple[str, ReloadImage]]:
    """With `flips` of the 32 bits of each value flipped in turn."""
    rng, header, words = random.Random(JOB.seed), image.header, image.words
    for register, value in header.items():
        wrong = {value ^ 1 << bit for bit in rng.sample(range(32), flips)}
        for other in sorted(wrong | {value - 1, value + 1}):
            yield f"{register.name} = {other}", ReloadImage(header | {register: other}, words)
        if register != Register.FORMAT:
            others = {each: header[each] for each in header if each != register}
            yield f"no {register.name}", ReloadImage(others, words)
    for more, fewer in ((a, b) for a in SIZES for b in SIZES if a != b):
        moved = {more: header[more] + 1, fewer: header[fewer] - 1}
        yield f"a word of {fewer.name} for {more.name}", ReloadImage(header | moved, words)

    for at, word in enumerate(words):
        before, after = words[:at], words[at + 1 :]
        changed = {
            f"bit {bit} flipped": [word ^ 1 << bit, *after] for bit in rng.sample(range(32), flips)
        }
        changed |= {"dropped": after, "repeated": [word, word, *after]}
        changed["swapped with the next"] = [*after[:1], word, *after[1:]]
        for how, rest in changed.items():
            # A surplus at the very end is refused by itself, and the tables are then right.
            if (before + rest)[: len(words)] != words:
                yield f"word {at} {how}", ReloadImage(header, before + rest)


@cocotb.test(timeout_time=1, timeout_unit="sec")
async def none_goes_live(dut: Any) -> None:
    bench, reloader = await started_bench(dut), Reloader(dut)
    refused_at = {"open": 0, "commit": 0}
    for what, image in damaged(image_of(OTHER), JOB.extras["flips"]):
        answers = [await reloader.write(*write) for write in image.writes()]
        assert not answers[-1], f"{what}: the commit is accepted"
        opened = answers[len(image.header)]
        flagged = Status.OPEN | Status.READY | Status.REFUSED if opened else Status(0)
        assert await reloader.status() == Status.RELOADABLE | flagged, what
        assert not (opened and dut.s_axis_tready.value), f"{what}: a frame could start"
        assert await reloader.write(Register.COMMAND, Command.CANCEL)
        refused_at["commit" if opened else "open"] += 1

    rng = np.random.default_rng(JOB.seed)
    await bench.run([noisy_frame(JOB.config, rng)])
    await reloader.load(OTHER)
    bench.use(OTHER)
    await bench.run([noisy_frame(OTHER, rng)])
    report(refused_at=refused_at)
