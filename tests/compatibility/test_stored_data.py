"""What users saved with the release opens whole, and its generated cores run on today's RTL."""

import json
import shutil
import subprocess
import tarfile
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

from nbldpc import load_code
from nbldpc_flow.mutation.results import read_verdicts
from nbldpc_flow.paths import hdl_sources

RELEASE = Path(__file__).resolve().with_name("release")
CORES = json.loads((RELEASE / "cores.json").read_text())
CODE = "class2:q=8,t=1,gamma=3,rho=6"


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def holds(new, old):
    """Whether all of the old record stands in the new one, which may have more fields."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.fixture
def generated(tmp_path):
    def unpack(name):
        with tarfile.open(RELEASE / "cores.tar.xz") as archive:
            for member in archive:
                if member.isfile() and member.name.startswith(f"cores/{name}/"):
                    (tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
                    (tmp_path / member.name).write_bytes(archive.extractfile(member).read())
        return tmp_path / "cores" / name

    return unpack


def run_bench(folder, sources):
    top, bench = "nbldpc_decoder_tb", "bench/nbldpc_decoder_tb.sv"
    build = ["iverilog", "-g2012", "-s", top, "-o", "bench.vvp", *sources, bench]
    subprocess.run(build, cwd=folder, check=True)
    done = subprocess.run(["vvp", "-n", "bench.vvp"], cwd=folder, capture_output=True, text=True)
    return done.stdout + done.stderr


@pytest.mark.parametrize("name", CORES)
def test_a_wrapper_with_its_tables_runs_on_todays_rtl(icarus, generated, name):
    """The bench of a reloadable core also loads the release's image, for a fourth frame."""
    folder = generated(name)
    shutil.rmtree(folder / "rtl")
    frames = 4 if (folder / "nbldpc_load1.txt").exists() else 3
    assert (frames == 4) == (name in ("flexible", "benes", "unified"))
    assert f"PASS: {frames} frames" in run_bench(folder, [*hdl_sources(), "nbldpc_decoder.sv"])


@pytest.mark.parametrize("name", ["unified", "trellis"])
def test_a_folder_is_regenerated_in_place(nbldpc, icarus, generated, name):
    folder = generated(name)
    tables = {path: path.read_text() for path in folder.glob("nbldpc_*.[ht][ex][xt]")}
    for path in folder.glob("nbldpc_load*.txt"):
        tables[path] = nbldpc("image", path)[1]  # the same writes, and their check value
    (folder / "notes.txt").write_text("mine")
    status, _, errors = nbldpc("generate", *CORES[name].split(), "-o", folder)
    assert status == 0, errors
    written = json.loads((folder / "nbldpc.json").read_text())["sha256"]
    present = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    assert present == {*written, "nbldpc.json", "notes.txt"}
    assert tables and tables == {path: path.read_text() for path in tables}
    assert "PASS: " in run_bench(folder, ["-f", "files.f"])


@pytest.mark.parametrize("path", sorted(RELEASE.glob("matrix.*")), ids=lambda path: path.name)
def test_an_exported_matrix(path):
    assert np.array_equal(load_code(path).dense(), load_code(CODE).dense())


@pytest.mark.parametrize("rule", ["minmax", "minsum", "trellis"])
def test_frames_decode_to_the_same_bits(nbldpc, rule):
    old = records((RELEASE / f"decoded.{rule}").read_text())
    assert {record["valid"] for record in old} == {False, True}
    output = nbldpc("decode", CODE, RELEASE / "frames.llr", "--rule", rule, "--json")[1]
    assert holds(records(output), old)


def test_an_error_rate_run_resumes(nbldpc, tmp_path):
    results = Path(shutil.copy(RELEASE / "fer.json", tmp_path))
    command = ["fer", "class2-12-6", "--ebn0", 2, "--jobs", 1, "--max-errors", 100_000, "--json"]
    assert nbldpc(*command, "--max-frames", 300, "--results", results)[0] == 0
    assert holds(json.loads(results.read_text()), json.loads((RELEASE / "fer.json").read_text()))
    (new,) = records(nbldpc(*command, "--max-frames", 900, "--results", results)[1])
    (old,) = records((RELEASE / "fer-continued.json").read_text())
    counts = ("ebn0", "frames", "frame_errors", "bit_errors")
    assert [new[key] for key in counts] == [old[key] for key in counts]


def test_a_coverage_record_keeps_its_fields(nbldpc, icarus, tmp_path):
    def read(path):
        """How often a bin is hit depends on what the networks carry; whether it is does not."""
        record = json.loads(Path(path).read_text())
        for bins in record["permutations"][0]["bins"].values():
            bins["hits"] = {name: count > 0 for name, count in bins["hits"].items()}
        return record

    old = read(shutil.copy(RELEASE / "coverage.json", tmp_path))
    assert nbldpc("coverage", "class1-9-3", "--network", "fixed", "-o", tmp_path)[0] == 0
    assert holds(read(tmp_path / "coverage.json"), old)


def test_mutation_verdicts_are_read():
    old = records((RELEASE / "mutation.jsonl").read_text())
    read = read_verdicts(RELEASE / "mutation.jsonl")
    new = [{"format": 1, **asdict(each.fault), "caught_by": each.caught_by} for each in read]
    assert len(old) == 2 and holds(new, old)
