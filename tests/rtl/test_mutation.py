"""A few of the faults of `make mutate`, planted in the same way."""

import pytest

from nbldpc_flow.mutation.campaign import mutated_copy
from nbldpc_flow.mutation.faults import drawn_faults
from nbldpc_flow.paths import hdl_root


def test_every_file_has_faults_and_the_draw_is_seeded():
    drawn = drawn_faults(hdl_root(), seed=1)
    assert all(drawn.values())
    assert all(fault.after != fault.before for faults in drawn.values() for fault in faults)
    assert drawn == drawn_faults(hdl_root(), seed=1) != drawn_faults(hdl_root(), seed=2)


@pytest.mark.parametrize(
    ("file", "kind", "toplevel"),
    [
        ("common/lanes/lanes_less.sv", "operator", "cnu"),
        ("common/lanes/lanes_subtract.sv", "index", "cnu"),
        ("cores/layer1/layer1_vnu.sv", "operator", "vnu"),
        ("common/lanes/lanes_less.sv", "constant", "cnu"),
        ("cores/layer1/layer1_sequencer.sv", "condition", "decoder"),
    ],
)
def test_a_drawn_fault_is_caught(nbldpc, icarus, monkeypatch, file, kind, toplevel):
    root = hdl_root()
    fault = next(fault for fault in drawn_faults(root, seed=1)[file] if fault.kind == kind)
    with mutated_copy(root, fault) as copy:
        monkeypatch.setenv("NBLDPC_HDL", str(copy))
        status, _, errors = nbldpc("verify", "class2-12-6", "--sim", icarus, "--toplevel", toplevel)
    assert status == 1 and "replay:" in errors, fault.name
