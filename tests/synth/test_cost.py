import json

import numpy as np
import pytest

from nbldpc import Code, InputError, default_arithmetic, load_code
from nbldpc.cores.layer1.cost import sizes_of


def cost(nbldpc, *arguments):
    status, out, _ = nbldpc("cost", *arguments, "--json")
    assert status == 0
    return json.loads(out)


@pytest.mark.parametrize(
    ("code", "figures"),
    [
        ("class1-1260-630", ["69.2%", "70.6%", "LUT bits alone"]),
        ("class2-992-496", ["93.8%", "k = gamma = 16"]),
    ],
)
def test_the_papers_percentages(nbldpc, code, figures):
    status, out, _ = nbldpc("cost", code)
    assert status == 0
    assert all(figure in out for figure in figures)


def test_savings_follow_the_code(nbldpc):
    one = cost(nbldpc, "class1:q=16,c=3,gamma=5,rho=15")["savings"]
    assert [each["fraction"] for each in one] == pytest.approx([1 - 15 / 25, 1 - 15 / 48])
    two = cost(nbldpc, "class2:q=16,t=2,gamma=4,rho=16")["savings"]
    assert [(each["design"], each["fraction"]) for each in two] == [("#3", 0.75)]


def test_every_row_of_one_table(nbldpc):
    table = cost(nbldpc, "class2:q=16,t=2,gamma=4,rho=16", "--message-bits", 6, "--nm", 8)
    rows = {key: [column[key] for column in table["designs"]] for key in table["designs"][0]}
    assert (table["d_c"], table["p"]) == (15, 4)
    assert rows["global_wires"] == [10800] * 4 + [32400] * 2
    assert rows["global_demuxes"] == [0, 240, 240, 240, 720, 720]
    assert rows["global_lut_bits"] == [0, 960, 960, 960, 1320, 3000]
    assert rows["local_wires"] == [360, 360, 360, 720, None, None]
    assert rows["local_demuxes"] == [0, 0, 0, 360, None, None]
    assert rows["local_crossbars"] == [0, 0, 56, 56, None, None]
    assert rows["local_lut_bits"] == [0, 0, 128, 128, None, None]


def test_a_matrix_file_gets_the_savings_of_both_classes(nbldpc, tmp_path):
    path = tmp_path / "h.txt"
    assert nbldpc("export", "class2-12-6", "-o", path)[0] == 0
    table = cost(nbldpc, path)
    assert table["designs"] == cost(nbldpc, "class2-12-6")["designs"]
    assert [each["design"] for each in table["savings"]] == ["#2", "#2", "#3"]


def test_a_code_without_circulants_is_refused():
    code = Code.from_edges(
        "pair", load_code("class1-9-3").field, (1, 2), np.array([0, 0]), np.arange(2), np.ones(2)
    )
    with pytest.raises(InputError, match="quasi-cyclic codes, and pair is not one"):
        sizes_of(code, default_arithmetic(code))
