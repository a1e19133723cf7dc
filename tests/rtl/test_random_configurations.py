"""Seeded draws from the whole space of configurations. `make regress SEED=n` draws others."""

import os
import random

import numpy as np
import pytest

from matrices import quasi_cyclic_code, random_code
from nbldpc import Arithmetic, InputError, finite_field
from nbldpc.codes.constructions import ClassOne, ClassTwo
from nbldpc.config import configure, networks_for
from nbldpc.cores.registry import CORES, cores_for
from nbldpc.rules.coarse import CoarseArithmetic
from nbldpc.rules.registry import RULES, rule_named
from nbldpc_flow.sim.toplevels import verify
from nbldpc_tb.job import Job

SEED = int(os.environ.get("SEED") or 1)
DRAWS = range(50)
THRESHOLDS = ("threshold_1", "threshold_2", "threshold_3")
FACTORS = {4: [1, 3], 8: [1, 7], 16: [1, 3, 5, 15], 32: [1, 31]}


def draw_code(rng):
    kind, seed = rng.choice(["one", "one", "two", "two", "cyclic", "any"]), rng.randrange(1000)
    if kind == "any":
        degrees = [rng.randint(2, 7) for _ in range(rng.randint(2, 6))]
        return random_code(1 << rng.randint(2, 8), rng.randint(8, 14), degrees, seed)
    q = rng.choice([4, 4, 8, 8, 8, 8, 16, 16, 32])
    if kind == "cyclic":
        return quasi_cyclic_code(
            q, rng.randint(1, 3), rng.randint(4, 6), rng.randrange(q - 1), seed
        )
    size = q - (kind == "one")
    gamma, rho = rng.randint(1, min(size, 4)), rng.randint(3, min(size, 8))
    mask = np.random.default_rng(seed).random((gamma, rho)) < rng.choice([0.7, 1])
    window = {"gamma": gamma, "rho": rho, "first_column": rng.randint(0, size - rho)}
    window |= {"field": finite_field(q), "mask": mask.astype(int)}
    if kind == "one":
        return ClassOne(c=rng.choice(FACTORS[q]), **window).code(f"class1-{q}-{gamma}x{rho}")
    order = {"t": rng.randint(0, 2), "order_seed": rng.choice([None, seed])}
    return ClassTwo(**order, **window).code(f"class2-{q}-{gamma}x{rho}")


def draw_arithmetic(rng, q):
    rule, message_bits = rng.choice(RULES), rng.randint(2, 8)
    if rule == "coarse":
        thresholds = dict(zip(THRESHOLDS, sorted(rng.choices(range(1, 12), k=3)), strict=True))
        limits = {"posterior_bits": rng.randint(4, 7), "cost_limit": rng.randint(4, 15)}
        return CoarseArithmetic(llr_bits=rng.randint(3, 8), **limits, **thresholds)
    return Arithmetic(
        rule,
        llr_bits=rng.randint(3, 8),
        llr_step=rng.choice([0.25, 0.5, 1]),
        message_bits=message_bits,
        posterior_bits=rng.randint(message_bits + 1, min(10, message_bits + 3)),
        nm=rng.choice([None, rng.randint(2, q)]) if rule_named(rule).takes_nm else None,
        scale=rng.choice([16, rng.randint(7, 15)]),
        offset=rng.choice([0, 0, 1, 2]),
    )


def draw_config(draw):
    rng = random.Random(f"{SEED}-{draw}")
    while True:
        try:
            code = draw_code(rng)
            arithmetic = draw_arithmetic(rng, code.q)
            able = [CORES[name] for name in cores_for(code) if arithmetic.rule in CORES[name].rules]
            if not (able and code.k):
                continue
            # A core with networks has the most variants, so it gets most draws.
            (core,) = rng.choices(able, [3 if each.takes("network") else 1 for each in able])
            options = {
                "cost_input": rng.random() < 0.25,
                "cnu_nodes": rng.choice([2, 4]),
                "beat_symbols": rng.choice([None, None, rng.randint(1, 8)]),
                "overlap": rng.choice([None, None, True]),
                "network": rng.choice(networks_for(code) or [None]),
            }
            options["reloadable"] = options["network"] == "barrel" and rng.random() < 0.5
            taken = {name: value for name, value in options.items() if core.takes(name)}
            return configure(code, arithmetic, core=core.name, **taken)
        except InputError:  # a row that the mask emptied, or a code that the rule refuses
            continue


@pytest.mark.regress
@pytest.mark.parametrize("draw", DRAWS)
def test_random_configuration(verilator, draw, record_property):
    config = draw_config(draw)
    record_property("configuration", f"{config.describe()}, {config.arithmetic}")
    replay = f'make regress SEED={SEED} ARGS="-k test_random_configuration[{draw}]"'
    outcome = verify(Job(config, 2, -1.0, 2, SEED + draw, replay), "decoder", verilator)
    assert outcome.report["layers_compared"] + outcome.report["awkward_layers"] > 0
