import io

import numpy as np
import pytest

from nbldpc import load_code
from nbldpc.channels.bpsk import symbols_to_bits

CODE = "class1:q=16,c=3,gamma=2,rho=6"


def table(text):
    return np.loadtxt(io.StringIO(text), ndmin=2)


def test_export_options_describe_the_output(nbldpc, tmp_path):
    first, second = tmp_path / "first.txt", tmp_path / "second.txt"
    assert nbldpc("export", CODE, "-o", first) == (0, "", "")
    status, out, err = nbldpc(
        "export", first, "--layout", "dense", "--coefficients", "vec", "-o", second
    )
    assert (status, out) == (0, "")
    assert "assuming coefficients exp" in err and "--input-coefficients" in err
    assert np.array_equal(np.loadtxt(second), load_code(CODE).dense())


def test_export_takes_the_input_s_convention_apart(nbldpc, sample):
    beidou = sample("beidou/bcnav1_sf3_88_44.alist")
    mislabelled = sample("matrices/N528_K264_GF64_BeiDou.txt")
    status, out, err = nbldpc("export", mislabelled, "--input-coefficients", "vec-1")
    assert (status, err) == (0, "")
    assert out.split() == beidou.read_text().split()


def test_export_does_not_overwrite_its_input(nbldpc, tmp_path):
    path = tmp_path / "h.txt"
    nbldpc("export", CODE, "-o", path)
    before = path.read_text()
    status, _, err = nbldpc("export", path, "--layout", "split", "-o", path)
    assert status == 2 and "is an input" in err
    assert path.read_text() == before


def test_random_words_are_codewords_fixed_by_the_seed(nbldpc):
    def words(count, seed):
        return table(nbldpc("encode", CODE, "--random", count, "--seed", seed)[1]).astype(int)

    assert load_code(CODE).is_codeword(words(5, 7)).all()
    assert len(np.unique(words(5, 7), axis=0)) == 5
    assert np.array_equal(words(5, 7)[:3], words(3, 7))
    assert not np.array_equal(words(3, 7), words(3, 8))


def test_ebn0_gives_the_llrs_of_the_same_words(nbldpc):
    words = table(nbldpc("encode", CODE, "--random", 3)[1]).astype(int)
    llrs = table(nbldpc("encode", CODE, "--random", 3, "--ebn0", 20)[1])
    assert np.array_equal(llrs < 0, symbols_to_bits(words, 4))


def test_encode_reads_standard_input(nbldpc, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("1,2,3\r\n".encode("utf-16"))))
    status, out, _ = nbldpc("encode", "class1-9-3")
    code, word = load_code("class1-9-3"), table(out).astype(int)[0]
    assert status == 0 and code.is_codeword(word)
    assert word[code.encoder.information_columns].tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["messages.txt"], "messages.txt, line 2: expected 3 symbols, found 2"),
        (["-o", "words.txt", "messages.txt"], "line 2"),
        (["messages.txt", "--random", 1], "either FILE or --random"),
        (["absent.txt"], "cannot read absent.txt"),
        (["--random", -1], "--random must be 0 or more"),
        (["--random", 1, "--ebn0", "nan"], "Eb/N0 must be"),
    ],
)
def test_bad_input_gives_one_message_and_no_output(nbldpc, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "messages.txt").write_text("1 2 3\n1 2\n")
    status, out, err = nbldpc("encode", "class1-9-3", *options)
    assert (status, out) == (2, "")
    assert message in err and err.count("\n") == 1
    assert [path.name for path in tmp_path.iterdir()] == ["messages.txt"]
