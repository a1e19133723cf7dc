"""A whole link on link_harness: encoder, noise and a decoder with message output."""

from typing import Any

import cocotb
import numpy as np
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

from nbldpc.channels.bpsk import bits_to_symbols, bpsk_llrs, quantise
from nbldpc_tb.benches.common import JOB
from nbldpc_tb.frames import Frame
from nbldpc_tb.job import report
from nbldpc_tb.streams import DecoderStreams


@cocotb.test(timeout_time=100, timeout_unit="ms")
async def the_same_messages_come_out(dut: Any) -> None:
    code, rng = JOB.config.code, np.random.default_rng(JOB.seed)
    assert JOB.ebn0 is not None
    dut.message_tvalid.value = dut.word_tready.value = 0
    decoder = DecoderStreams(dut, JOB.config)
    await decoder.start()
    decoder.stall(JOB.seed)
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "message"), dut.clk_i)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "word"), dut.clk_i)

    messages = rng.integers(code.q, size=(JOB.frames, code.k))
    for number, message in enumerate(messages):
        source.send_nowait(AxiStreamFrame(message.tolist(), tid=number))
    symbol_errors = 0
    for _ in messages:
        packet = await sink.recv()
        word = np.array(packet.tdata)
        llrs = bpsk_llrs(code, word, JOB.ebn0, rng)
        symbol_errors += int((bits_to_symbols((llrs < 0) * 1, code.field.m) != word).sum())
        data = quantise(llrs, JOB.config.arithmetic).reshape(code.n, -1)
        decoder.send(Frame(data, JOB.iterations, id=packet.tid))
    for number, message in enumerate(messages):
        result = await decoder.receive()
        assert (result.id, result.valid, result.framing_error) == (number, True, False)
        assert np.array_equal(result.symbols, message)
    report(messages=len(messages), symbol_errors_corrected=symbol_errors)
