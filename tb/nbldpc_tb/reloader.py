"""Loads codes through the decoder's AXI4-Lite port."""

from typing import Any

from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp

from nbldpc.config import DecoderConfig
from nbldpc.cores.registers import Command, Register, ReloadImage, Status


def image_of(config: DecoderConfig) -> ReloadImage:
    return config.reload_image()


class Reloader:
    """Create it after the first reset."""

    def __init__(self, dut: Any) -> None:
        bus = AxiLiteBus.from_prefix(dut, "s_axil")
        self.port = AxiLiteMaster(bus, dut.clk_i, dut.rst_ni, reset_active_level=False)

    async def write(self, address: int, value: int) -> bool:
        """Whether the core accepted the write."""
        answer = await self.port.write(address, value.to_bytes(4, "little"))
        assert answer.resp in (AxiResp.OKAY, AxiResp.SLVERR)
        return bool(answer.resp == AxiResp.OKAY)

    async def read(self, address: int) -> int | None:
        """The register's value, or None if the core refused the read."""
        answer = await self.port.read(address, 4)
        return int.from_bytes(answer.data, "little") if answer.resp == AxiResp.OKAY else None

    async def status(self) -> Status:
        value = await self.read(Register.STATUS)
        assert value is not None
        return Status(value)

    async def open(self, image: ReloadImage) -> None:
        for register, value in (*image.header.items(), (Register.COMMAND, Command.OPEN)):
            assert await self.write(register, value), f"the core refused {register.name} = {value}"

    async def fill(self, words: list[int]) -> None:
        """Wait until the last frame has left, then send table words."""
        while Status.READY not in await self.status():
            pass
        for index, word in enumerate(words):
            assert await self.write(Register.DATA, word), f"the core refused table word {index}"

    async def commit(self) -> None:
        assert await self.write(Register.COMMAND, Command.COMMIT), "the core refused the commit"

    async def load(self, config: DecoderConfig) -> None:
        """Load the code of `config`, which comes from `DecoderConfig.reloaded`."""
        await self.send(image_of(config))

    async def send(self, image: ReloadImage) -> None:
        await self.open(image)
        await self.fill(image.words)
        await self.commit()
