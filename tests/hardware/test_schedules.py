"""Schedules, which check themselves against H as they are built, and the choice of a core."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from matrices import quasi_cyclic_code, random_code
from nbldpc import InputError, finite_field, load_code
from nbldpc.codes.constructions import ClassOne, ClassTwo, index_matrix
from nbldpc.config import configure, networks_for
from nbldpc.cores.layer1 import benes
from nbldpc.cores.layer1.scheduling import Room


def schedule(spec, network):
    return configure(load_code(spec), network=network).design.schedule


def test_vnu_7_passes_to_vnu_3_and_the_return_is_another_move():
    step, back = schedule("class1-9-3", "fixed").placement.moves()
    vnus = np.arange(9).reshape(3, 3)
    assert np.roll(vnus[list(step.sources)], -step.rotation, axis=1).ravel()[3] == 7
    assert back != step


def test_class_two_follows_index_while_gamma_is_at_most_n():
    slots = schedule("class2:q=16,t=2,gamma=4,rho=16", "butterfly").placement.slots
    blocks = np.arange(16)
    assert np.array_equal(slots, index_matrix(2)[:, blocks % 4] + blocks // 4 * 4)


@pytest.mark.parametrize(
    ("spec", "network", "taps"),
    [
        ("class1:q=64,c=9,gamma=10,rho=63", "fixed", 62),
        ("class1-837-726", "fixed", 30),
        ("class1-1260-630", "fixed", 10),
        ("class2:q=32,t=2,gamma=16,rho=32", "benes", 31),
        ("class2:q=32,t=2,gamma=16,rho=32", "butterfly", 31),
    ],
)
def test_tap_counts(spec, network, taps):
    assert len(schedule(spec, network).placement.all_taps()) == taps


@st.composite
def constructions(draw):
    q, c = draw(st.sampled_from([(4, 1), (8, 7), (16, 1), (16, 3), (16, 5), (32, 31), (64, 9)]))
    first_class = draw(st.booleans())
    size = q - first_class
    gamma, rho = draw(st.integers(1, min(size, 12))), draw(st.integers(3, min(size, 20)))
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    mask = (rng.random((gamma, rho)) < draw(st.sampled_from([0.7, 1]))).astype(int)
    window = {"gamma": gamma, "rho": rho, "first_column": draw(st.integers(0, size - rho))}
    window |= {"field": finite_field(q), "mask": mask}
    if first_class:
        construction = ClassOne(c=c, **window)
    else:
        order_seed = draw(st.sampled_from([None, 1]))
        construction = ClassTwo(t=draw(st.integers(0, 2)), order_seed=order_seed, **window)
    assume(np.count_nonzero(construction.base_matrix(), axis=1).min() >= 2)
    return construction


@given(constructions())
def test_any_window_and_mask_has_a_schedule_on_each_network_of_its_class(construction):
    code = construction.code("drawn")
    own = {"fixed", "flexible"} if isinstance(construction, ClassOne) else {"benes", "butterfly"}
    assert set(networks_for(code)) == own | {"unified", "barrel"}
    for network in networks_for(code):
        configure(code, network=network).design.schedule.check()


@given(constructions())
def test_a_full_size_reloadable_network_takes_any_code_of_its_class(construction):
    code, q = construction.code("drawn"), construction.field.q
    first_class = isinstance(construction, ClassOne)
    built_in = load_code(f"class{'1:c=1' if first_class else '2:t=1'},q={q},gamma=1,rho=3")
    room = Room(layers=12, blocks=q - first_class, degree=min(20, q - 1))
    core = configure(built_in, network="flexible" if first_class else "benes", room=room)
    assert core.reloaded(code).design.signature == core.design.signature


def test_the_check_against_h_can_fail():
    good = schedule("class1:q=16,c=3,gamma=3,rho=10", "fixed")
    with pytest.raises(AssertionError, match="do not return"):
        replace(good, controls=[good.controls[0]] * 3).check()
    with pytest.raises(AssertionError, match="in layer 1"):
        replace(good, controls=good.controls[::-1]).check()


def test_benes_routes_every_small_permutation():
    for size in range(2, 8):
        for sources in permutations(range(size)):
            assert benes.permutation(benes.route(sources), size) == list(sources)


@given(st.integers(8, 256).flatmap(lambda size: st.permutations(range(size))))
def test_benes_routes_large_permutations(sources):
    assert benes.permutation(benes.route(sources), len(sources)) == sources


@pytest.mark.parametrize(
    ("code", "core", "network"),
    [
        (lambda: load_code("class1-9-3"), "layer1", "fixed"),
        (lambda: load_code("class2-12-6"), "layer1", "butterfly"),
        (lambda: quasi_cyclic_code(8, 2, 4, 0, seed=1), "layer1", "barrel"),
        (lambda: random_code(4, 9, [3] * 3, seed=1), "layer2", None),
        (lambda: random_code(8, 10, [3] * 4, seed=1), "layer2", None),
    ],
)
def test_the_core_is_chosen_for_the_code(code, core, network):
    config = configure(code())
    assert (config.core, config.network) == (core, network)


def test_a_refusal_names_what_can_serve():
    with pytest.raises(InputError, match=r"only Class-II.*barrel, fixed, flexible, unified"):
        configure(load_code("class1-9-3"), network="benes")
    with pytest.raises(InputError, match=r"not made of blocks.*only partition layer2"):
        configure(random_code(8, 10, [3] * 4, seed=1), partition="layer1")
    with pytest.raises(InputError, match="no shuffle network"):
        configure(load_code("class1-9-3"), partition="layer2", network="fixed")


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("class2:q=16,t=2,gamma=3,rho=4", "3 layers, and the core has room for 2"),
        ("class2:q=16,t=2,gamma=2,rho=5", "5 blocks"),
        ("class2:q=16,t=2,gamma=2,rho=3,first_column=8", "no slot has a tap"),
        ("class1:q=16,c=3,gamma=2,rho=3", "only Class-II"),
        ("class2-12-6", r"GF\(4\)"),
    ],
)
def test_a_code_that_does_not_fit_is_not_reloaded(spec, cause):
    core = configure(load_code("class2:q=16,t=2,gamma=2,rho=4"), network="benes")
    with pytest.raises(InputError, match=cause):
        core.reloaded(load_code(spec))
