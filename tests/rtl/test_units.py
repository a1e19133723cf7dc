"""Each module that is a top level of its own."""

import json

import pytest

SMALL_ONE, SMALL_TWO = "class1:q=8,c=1,gamma=3,rho=6", "class2:q=8,t=1,gamma=3,rho=7"


@pytest.fixture
def verify(nbldpc):
    def run(simulator, toplevel, options):
        flags = ("--sim", simulator, "--toplevel", toplevel, "--json")
        status, output, errors = nbldpc("verify", *options.split(), *flags)
        assert status == 0, errors
        return json.loads(output)

    return run


# What three rounds, the default, must compare. Both codes have 3 layers and 7 lanes.
UNITS = {
    ("cnu", SMALL_TWO, "rows_compared"): 3 * 5,  # of each degree from 2 to 6
    ("cnu", f"{SMALL_TWO} --core layer2", "rows_compared"): 3 * 5,
    ("vnu", SMALL_ONE, "updates_compared"): 3 * 2 * 7,  # with an edge, and without
    ("shuffle_fixed", SMALL_ONE, "moves_compared"): 3 + 3 * 8,  # the code's, and random ones
    ("shuffle_flexible", SMALL_ONE, "moves_compared"): 3 + 3 * 8,
    ("shuffle_benes", SMALL_TWO, "moves_compared"): 3 + 3 * 8,
    ("shuffle_unified", SMALL_ONE, "moves_compared"): 3 + 3 * 8,
    ("shuffle_butterfly", SMALL_TWO, "moves_compared"): 3 + 3 * 8,
    ("shuffle_barrel", SMALL_TWO, "shifts_compared"): 6 * 8,  # each port by each amount
    ("global_shuffle", SMALL_ONE, "layers_compared"): 3,
}


@pytest.mark.parametrize(("toplevel", "options", "figure"), UNITS)
def test_in_both_simulators(verify, simulator, toplevel, options, figure):
    assert verify(simulator, toplevel, options)[figure] == UNITS[toplevel, options, figure]


VARIANTS = {
    ("cnu", f"{SMALL_TWO} --core layer2 --nm 3 --frames 1"): ("rows_compared", 5),
    ("cnu", f"{SMALL_TWO} --core layer2 --cnu-nodes 4 --rule minsum --nm 5 --frames 1"): (
        "rows_compared",
        5,
    ),
    ("vnu", f"{SMALL_ONE} --core layer2"): ("updates_compared", 3 * 7),
    ("global_shuffle", f"{SMALL_TWO} --network unified"): ("layers_compared", 3),
    ("global_shuffle", "class2-992-496 --network barrel"): ("layers_compared", 16),
    ("local_shuffle", "class1-837-726 --network unified --frames 1"): ("moves_compared", 4 + 8),
}


@pytest.mark.parametrize(("toplevel", "options"), VARIANTS)
def test_variants(verify, icarus, toplevel, options):
    figure, count = VARIANTS[toplevel, options]
    assert verify(icarus, toplevel, options)[figure] == count


@pytest.mark.parametrize(
    ("q", "degree", "options", "cycles"),
    [
        # Steps times their cycles. Three sections, with groups of one, two and three edges:
        (8, 3, "", 2 * 8),
        (8, 5, "--rule minsum", 4 * 8),
        (8, 7, "", 6 * 8),
        (8, 3, "--nm 3", 2 * 3),
        (8, 6, "--nm 2 --rule minsum", 6 * 2),
        (8, 7, "--nm 3", 8 * 4 + 1),
        (8, 7, "--nm 5", 8 * 8),
        (16, 7, "--nm 4 --message-bits 3", 8 * 4 + 1),
        # Two sections:
        (8, 4, "", 3 * 8),
        (8, 7, "--cnu-nodes 2", 7 * 8),
        (8, 7, "--cnu-nodes 2 --nm 2", 10 * 4),
    ],
)
def test_each_shape_of_the_layer1_cnu(verify, icarus, q, degree, options, cycles):
    code = f"class2:q={q},t=1,gamma=1,rho={degree},first_column=1"
    report = verify(icarus, "cnu", f"{code} --frames 1 {options}")
    assert (report["largest_degree"], report["rows_compared"]) == (degree, degree - 1)
    assert report["most_busy_cycles"] == cycles + 4


@pytest.mark.parametrize("core", ["layer2", pytest.param("layer1", marks=pytest.mark.regress)])
def test_cnu_at_every_degree_to_32(verify, verilator, core):
    options = f"class2:q=64,t=1,gamma=1,rho=33 --frames 1 --core {core} --cnu-nodes 4"
    report = verify(verilator, "cnu", options)
    assert (report["largest_degree"], report["rows_compared"]) == (32, 31)


@pytest.mark.parametrize("core", ["layer1", "layer2"])
def test_cycles_fall_with_nm(verify, icarus, core):
    options = f"class2:q=16,t=1,gamma=1,rho=6 --frames 1 --core {core} --cnu-nodes 4"
    cycles = [
        verify(icarus, "cnu", f"{options} --nm {nm}")["most_busy_cycles"] for nm in (4, 8, 16)
    ]
    assert cycles[0] < cycles[1] < cycles[2]
