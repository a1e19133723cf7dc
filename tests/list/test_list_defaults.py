"""Untuned, the ems rule is within 0.2 dB of min-sum where that loses one frame in a hundred."""

import json

import pytest


@pytest.mark.regress
@pytest.mark.parametrize(
    ("code", "ebn0", "frames"),
    [
        ("class2:q=16,t=2,gamma=4,rho=16", 3.3, 2000),
        ("N128_K64_GF256.txt", 2.8, 20000),
        ("N576_K480_GF64.txt", 3.7, 5000),
        ("class2-992-496", 2.0, 1000),
    ],
)
def test_the_defaults_are_near_min_sum(nbldpc, request, record_property, code, ebn0, frames):
    if code.endswith(".txt"):
        code = request.getfixturevalue("data") / "matrices" / code

    def errors(rule, point):
        limits = ("--max-frames", frames, "--max-errors", frames, "--jobs", 1)
        output = nbldpc("fer", code, "--rule", rule, "--ebn0", round(point, 1), *limits, "--json")
        return json.loads(output[1])["frame_errors"]

    whole, listed = errors("minsum", ebn0), errors("ems", ebn0 + 0.2)
    record_property("errors", (whole, listed))
    assert 0.005 < whole / frames < 0.025
    assert listed < whole
