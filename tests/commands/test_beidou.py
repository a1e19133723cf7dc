"""Real BeiDou frames: the ICDs' encoding examples, and a receiver's log."""

import numpy as np
import pytest

from nbldpc import bpsk_llrs, load_code
from nbldpc.channels.bpsk import symbols_to_bits
from nbldpc_flow import decode


@pytest.mark.parametrize(
    "examples",
    [
        "bcnav1_sf2_200_100.icd",
        "bcnav1_sf3_88_44.icd",
        "bcnav2_96_48.icd",
        "bcnav3_162_81.pocketsdr",
        "bcnav3_162_81.mosaicx5",
    ],
)
def test_messages_encode_to_their_published_parity(nbldpc, data, tmp_path, examples):
    words = np.loadtxt(data / f"beidou/{examples}.codewords.txt", dtype=int, ndmin=2)
    np.savetxt(tmp_path / "messages.txt", words[:, : words.shape[1] // 2], "%d")
    matrix = data / f"beidou/{examples.partition('.')[0]}.alist"
    status, out, _ = nbldpc("encode", matrix, tmp_path / "messages.txt")
    assert status == 0
    assert [list(map(int, line.split())) for line in out.splitlines()] == words.tolist()


@pytest.mark.parametrize(
    ("engine", "count"),
    [("model", 261), ("verilator", 4), pytest.param("verilator", 261, marks=pytest.mark.regress)],
)
def test_broadcast_frames_decode_to_what_was_sent(data, engine, count):
    """Frames with noise added at 3 dB, then the one that was received with a real bit error."""
    code = load_code(data / "beidou/bcnav3_162_81.alist")
    sent = np.loadtxt(data / "beidou/bcnav3_162_81.mosaicx5.codewords.txt", dtype=int)[:count]
    noisy = bpsk_llrs(code, sent, 3.0, np.random.default_rng(1))
    received = np.loadtxt(data / "beidou/bcnav3_162_81.mosaicx5.one_bit_error.txt", dtype=int)
    hard = 4.0 - 8.0 * symbols_to_bits(received, 6)

    *results, corrected = decode(code, np.vstack([noisy, hard]), engine=engine)

    assert len(results) == count
    assert np.array_equal([result.symbols for result in results], sent)
    assert all(result.valid and result.iterations > 0 for result in (*results, corrected))
    assert np.flatnonzero(corrected.symbols != received).tolist() == [81]
    assert (received[81], corrected.symbols[81]) == (12, 28)
