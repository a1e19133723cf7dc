import csv
import json
import shlex

import numpy as np
import pytest
from scipy.stats import binomtest

from nbldpc import LayeredDecoder, default_arithmetic, load_code, quantise, symbol_costs
from nbldpc.files.frames import read_llrs
from nbldpc_flow.fer.counts import Point
from nbldpc_flow.fer.results import read_curve
from nbldpc_flow.fer.simulation import Simulation

CODE = "class2-12-6"


@pytest.fixture
def fer(nbldpc):
    def run(*options):
        status, out, err = nbldpc("fer", CODE, "--json", *options)
        assert status == 0, err
        return [json.loads(line) for line in out.splitlines()]

    return run


def model_results(code, frames):
    arithmetic = default_arithmetic(code)
    model = LayeredDecoder(code, arithmetic)
    return [
        model.decode(symbol_costs(quantise(llrs, arithmetic), 2, arithmetic)) for llrs in frames
    ]


def test_every_count_agrees_with_the_model(fer):
    code = load_code(CODE)
    simulation = Simulation(code, default_arithmetic(code))
    words, llrs = map(
        np.concatenate, zip(*(simulation.transmit(0.0, g) for g in (0, 1)), strict=True)
    )
    results = model_results(code, llrs[:100])
    differences = np.array([result.symbols for result in results]) ^ words[:100]
    wrong, valid = differences.any(axis=1), np.array([result.valid for result in results])
    (point,) = fer("--ebn0", 0, "--max-frames", 100)
    assert (point["frames"], point["bits"]) == (100, 100 * 6 * 2)
    assert point["frame_errors"] == wrong.sum() > point["undetected_errors"]
    assert point["undetected_errors"] == (wrong & valid).sum() > 0
    assert (
        point["bit_errors"]
        == np.bitwise_count(differences[:, code.encoder.information_columns]).sum()
    )
    assert point["mean_iterations"] == np.mean([result.iterations for result in results])
    interval = binomtest(int(wrong.sum()), 100).proportion_ci()
    assert (point["fer_low"], point["fer_high"]) == pytest.approx(tuple(interval))


def test_counts_depend_on_the_seed_alone(fer, monkeypatch):
    options = ("--ebn0", 2, 5, "--max-errors", 150)
    expected = fer(*options, "--jobs", 1)
    assert [point["frame_errors"] for point in expected] == [150, 150]
    assert fer(*options, "--jobs", 3) == expected
    assert fer("--ebn0", 5, "--max-errors", 150) == expected[1:]
    assert fer(*options, "--seed", 2) != expected
    monkeypatch.setattr(Simulation, "largest_batch", 192)
    assert fer(*options, "--jobs", 2) == expected


def test_higher_limits_continue_a_results_file(fer, tmp_path):
    results = ("--results", tmp_path / "run.json")
    fer("--ebn0", 2, "--max-frames", 77, *results)
    fer("--ebn0", 3, "--max-errors", 5, *results)
    assert fer("--ebn0", 2, 3, *results) == fer("--ebn0", 2, 3)


def test_a_finished_point_is_not_run_again(fer, tmp_path, monkeypatch):
    options = ("--ebn0", 2, "--results", tmp_path / "run.json")
    expected = fer(*options)
    monkeypatch.delattr(Simulation, "run")
    assert fer(*options) == expected


def test_two_runs_keep_each_other_s_points(fer, tmp_path):
    path = tmp_path / "run.json"
    fer("--ebn0", 1, "--max-frames", 10, "--results", path)
    slow_run = read_curve(path)
    fer("--ebn0", 1, 2, "--max-frames", 20, "--results", path)
    slow_run.save(path)
    assert [point.frames for point in read_curve(path).points.values()] == [20, 20]


@pytest.mark.parametrize(
    ("other", "named"),
    [
        ((CODE, "--seed", 2), "seed"),
        ((CODE, "--iterations", 9), "iterations"),
        ((CODE, "--scale", 9), "scale"),
        ((CODE, "--float"), "floating"),
        ((CODE, "--modulation", "qam4"), "modulation"),
        (("class1-9-3",), "matrix"),
    ],
)
def test_a_file_from_other_settings_is_refused(nbldpc, fer, tmp_path, other, named):
    path = tmp_path / "run.json"
    fer("--ebn0", 2, "--results", path)
    before = path.read_bytes()
    status, out, err = nbldpc("fer", *other, "--ebn0", 2, "--results", path)
    assert (status, out, path.read_bytes()) == (2, "", before)
    assert named in err


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:-9],
        lambda text: "[]",
        lambda text: text.replace('"version": 1', '"version": 2'),
        lambda text: text.replace('"frames": ', '"frames": -'),
        lambda text: text.replace('"bits": ', '"other": '),
    ],
)
def test_a_damaged_file_is_refused_and_kept(nbldpc, fer, tmp_path, damage):
    path = tmp_path / "run.json"
    fer("--ebn0", 2, "--results", path)
    path.write_text(damaged := damage(path.read_text()))
    status, _, err = nbldpc("fer", CODE, "--ebn0", 2, "--results", path)
    assert (status, path.read_text()) == (2, damaged)
    assert "not a results file" in err


@pytest.mark.parametrize("earlier", [None, "1.26.4"])
def test_results_record_numpy_and_older_files_resume(nbldpc, fer, tmp_path, earlier):
    path = tmp_path / "run.json"
    fer("--ebn0", 2, "--max-errors", 10, "--results", path)
    document = json.loads(path.read_text())
    assert document.pop("numpy") == [np.__version__] and document["version"] == 1
    path.write_text(json.dumps(document | ({"numpy": [earlier]} if earlier else {})))
    status, out, err = nbldpc("fer", CODE, "--ebn0", 2, "--json", "--results", path)
    assert (status, [json.loads(out)]) == (0, fer("--ebn0", 2)) and "frames come from" in err
    assert ("drawn with NumPy 1.26.4" in err) == bool(earlier)
    assert json.loads(path.read_text())["numpy"] == [earlier, np.__version__]


def test_a_core_brings_its_rule(nbldpc, fer):
    assert fer("--ebn0", 2, "--core", "trellis") == fer("--ebn0", 2, "--rule", "trellis")
    status, out, _ = nbldpc("tune", CODE, "--core", "trellis", "--ebn0", 2, "--frames", 128)
    assert status == 0 and out.startswith("--rule trellis")
    for wrong in (["--float"], ["--rule", "sumproduct"], ["--rule", "trellis"]):
        assert nbldpc("fer", CODE, "--ebn0", 2, "--core", "layer2", *wrong)[:2] == (2, "")


def test_saved_failures_are_the_very_frames(nbldpc, fer, tmp_path):
    path, results = tmp_path / "failed.llr", tmp_path / "run.json"
    options = ("--ebn0", 1, "--results", results, "--save-failures", path)
    fer(*options, "--max-errors", 7)
    (point,) = fer(*options, "--max-errors", 30)
    code, saved = load_code(CODE), list(read_llrs(path, 12, 2))
    failures = read_curve(results).points[1].failures
    assert len(saved) == len(set(failures)) == 30
    assert np.array_equal(
        saved, list(Simulation(code, default_arithmetic(code)).received(1, failures))
    )
    assert sum(result.valid for result in model_results(code, saved)) == point["undetected_errors"]


@pytest.mark.regress
@pytest.mark.usefixtures("verilator")
@pytest.mark.parametrize("rule", ["minmax", "minsum"])
def test_the_printed_command_replays_failures_in_rtl(nbldpc, tmp_path, rule):
    options = ("--ebn0", 1, "--max-errors", 20, "--rule", rule, "--iterations", 4, "--json")
    _, out, notes = nbldpc("fer", CODE, *options, "--save-failures", tmp_path / "failed.llr")
    _, *replay = shlex.split(notes.partition("Replay them with: ")[2])
    assert replay[-2:] == ["--engine", "verilator"]
    in_rtl, in_model = (
        [json.loads(line) for line in nbldpc(*command, "--json")[1].splitlines()]
        for command in (replay, replay[:-2])
    )
    assert len(in_rtl) == 20
    assert all(model.items() <= rtl.items() for model, rtl in zip(in_model, in_rtl, strict=True))
    assert sum(frame["valid"] for frame in in_rtl) == json.loads(out)["undetected_errors"]


def test_table_and_csv_show_the_same_counts(nbldpc, fer):
    points = fer("--ebn0", -1, 2.5)
    rows = csv.DictReader(nbldpc("fer", CODE, "--ebn0", -1, 2.5, "--csv")[1].splitlines())
    assert [{name: float(value) for name, value in row.items()} for row in rows] == points
    table = nbldpc("fer", CODE, "--ebn0", -1, 2.5)[1].splitlines()
    assert table[2].split()[:3] == ["2.5", str(points[1]["frames"]), "100"]


def test_plot_with_another_curve_and_a_point_without_errors(fer, tmp_path):
    other, picture = tmp_path / "other.json", tmp_path / "plot.svg"
    fer("--ebn0", 1, "--rule", "minsum", "--results", other, "--label", r"_$\bad{$ <b>")
    points = fer("--ebn0", 1, 20, "--max-frames", 200, "--plot", picture, "--compare", other)
    assert points[1]["frame_errors"] == points[1]["fer_low"] == 0 < points[1]["fer_high"]
    assert r"_$\bad{$ &lt;b&gt;" in picture.read_text()
    assert "minmax" in picture.read_text()


def test_qam_costs_signal_and_symbol_costs_win_some_back(fer):
    options = ("--ebn0", 3, "--max-frames", 8000, "--max-errors", 8000, "--rule", "minsum")
    bpsk, qpsk, bits, symbols = (
        fer(*options, "--modulation", *choice.split())[0]["fer"]
        for choice in ("bpsk", "qam4", "qam16", "qam16 --demapper symbols")
    )
    assert qpsk == pytest.approx(bpsk, rel=0.15)
    assert bits > symbols > 2 * bpsk


def test_bursts_widen_the_bit_error_interval():
    counts = {"frames": 1000, "bits": 10**6, "bit_errors": 400}
    single = Point(0, frame_errors=400, bit_error_squares=400, **counts).ber_interval
    bursts = Point(0, frame_errors=4, bit_error_squares=4 * 100**2, **counts).ber_interval
    assert single == pytest.approx(tuple(binomtest(400, 10**6).proportion_ci()), rel=1e-4)
    assert bursts == pytest.approx(tuple(binomtest(4, 10**4).proportion_ci()), rel=1e-4)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--ebn0 nan", "Eb/N0"),
        ("--max-frames 0", "--max-frames"),
        ("--max-errors inf", "--max-errors"),
        ("--jobs 0", "--jobs"),
        ("--seed -1", "--seed"),
        ("--iterations 256", "iterations"),
        ("--nm 5", "nm"),
        ("--rule sumproduct --message-bits 5", "floating point"),
        ("--rule trellis --float", "floating point"),
        ("--demapper symbols", "QAM"),
        ("--modulation qam64 --demapper symbols", "whole axes"),
        ("--modulation qam4 --demapper symbols --save-failures f", "bit LLRs"),
        ("--json --csv", "not both"),
        ("--plot curve.doc", ".svg"),
        ("--compare a.json", "--plot"),
        ("--plot p.svg --compare absent.json", "absent.json"),
        ("--results f --save-failures ./f", "twice"),
        ("--save-failures .", "folder"),
    ],
)
def test_bad_options(nbldpc, tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    status, out, err = nbldpc("fer", CODE, "--ebn0", 1, *shlex.split(options))
    assert (status, out, list(tmp_path.iterdir())) == (2, "", [])
    assert cause in err
