"""Derives the wiring of each network from codes, and a code's schedule on that wiring."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.codes.constructions import ClassOne, ClassTwo
from nbldpc.codes.quasi_cyclic import MAX_BLOCKS, BlockMatrix, block_matrix
from nbldpc.cores.design import Room as Room
from nbldpc.cores.design import UnsupportedError
from nbldpc.cores.layer1 import placement as place
from nbldpc.cores.layer1.links import Link, band, fewest_links, through_band
from nbldpc.cores.layer1.networks import RELOADABLE, WITH_SLOT_SHIFTERS, Coefficients, Wiring
from nbldpc.cores.layer1.placement import Placement, Tap
from nbldpc.cores.layer1.schedule import Schedule
from nbldpc.errors import require_range

_CLASSES = {
    "fixed": ("Class-I", ClassOne),
    "flexible": ("Class-I", ClassOne),
    "benes": ("Class-II", ClassTwo),
    "butterfly": ("Class-II", ClassTwo),
    "unified": ("Class-I and Class-II", ClassOne | ClassTwo),
}


def served_matrix(network: str, code: Code) -> BlockMatrix:
    """The code's blocks, or UnsupportedError if the network cannot serve it."""
    matrix = block_matrix(code)
    if network != "barrel" and not isinstance(code.construction, _CLASSES[network][1]):
        raise UnsupportedError(f"it takes only {_CLASSES[network][0]} constructions")
    return matrix


def build_schedule(network: str, code: Code, room: Room, reloadable: bool = False) -> Schedule:
    """New wiring, and the code's schedule on it."""
    if reloadable or network in RELOADABLE:
        return fit_schedule(_reloadable_wiring(network, (code, *room.codes), room), code)
    matrix = served_matrix(network, code)
    placement, stages = place.stationary(matrix), 1
    if network == "fixed" and isinstance(code.construction, ClassOne):
        placement = place.wired_rings(matrix, code.construction)
    elif network == "butterfly" and isinstance(code.construction, ClassTwo):
        placement, stages = place.xor_labels(matrix, code.construction)
    taps = [placement.taps(layer) for layer in range(matrix.layers)]
    if network == "barrel":
        taps = [[Tap(tap.slot, 0) for tap in layer] for layer in taps]
    links = fewest_links(taps, matrix.degree)
    wiring = Wiring(
        network,
        code.field.m,
        placement.slot_count,
        matrix.degree,
        tuple(sorted({link for layer in links for link in layer})),
        matrix.layers,
        matrix.blocks,
        code.edges // matrix.lanes,
        tuple(dict.fromkeys(placement.moves())) if network == "fixed" else (),
        stages,
    )
    return _checked(code, wiring, placement, links)


def fit_schedule(wiring: Wiring, code: Code) -> Schedule:
    """The code's schedule on the existing wiring of a reloadable network."""
    matrix = served_matrix(wiring.network, code)
    for what, needed, limit in (
        ("layers", matrix.layers, wiring.max_layers),
        ("blocks", matrix.blocks, wiring.max_blocks),
        ("edges in a row", matrix.degree, wiring.ports),
    ):
        if needed > limit:
            raise UnsupportedError(f"it has {needed} {what}, and the core has room for {limit}")
    rotations, wired = _lane_rotations(matrix, code), wiring.wired_taps
    if wiring.coefficients:
        _require_coefficients(matrix, wiring.coefficients)
        placement = place.stationary(matrix, wiring.slots)
    elif wiring.network == "benes":
        placement = place.to_taps(matrix, rotations, wired, wiring.slots)
    elif wiring.network == "flexible" and isinstance(code.construction, ClassOne):
        placement = place.one_ring(matrix, code.construction, wiring.slots)
    else:
        taps = sorted(place.rotations_needed(matrix, rotations).elements())
        if len(taps) > wiring.slots:
            raise UnsupportedError(f"it needs {len(taps)} slots, and the core has {wiring.slots}")
        placement = place.to_taps(matrix, rotations, taps, wiring.slots)
    links = [
        through_band([tap.slot for tap in placement.taps(layer)], wired, wiring.ports)
        for layer in range(matrix.layers)
    ]
    return _checked(code, wiring, placement, links)


def _require_coefficients(matrix: BlockMatrix, built: Coefficients) -> None:
    if matrix.lane_exponent != built.lane_exponent:
        raise UnsupportedError(
            f"its coefficients grow by alpha^{matrix.lane_exponent} from row to row, "
            f"and the core is built for alpha^{built.lane_exponent}"
        )
    if matrix.factors.any() and not built.block_factors:
        raise UnsupportedError(
            "its blocks have factors of their own, and the core was not given room for such a code"
        )


def _lane_rotations(matrix: BlockMatrix, code: Code) -> Ints:
    if isinstance(code.construction, ClassOne):
        return place.class_one_rotation(matrix, code.construction)
    return place.no_rotation(matrix)


def _reloadable_wiring(network: str, codes: Sequence[Code], room: Room) -> Wiring:
    matrices = [served_matrix(network, code) for code in codes]
    lanes = matrices[0].lanes
    require_range("max_layers", room.layers, 0, MAX_BLOCKS)
    most_blocks = {"barrel": MAX_BLOCKS, "flexible": lanes}.get(network, lanes + 1)
    require_range("max_blocks", room.blocks, 0, most_blocks)
    require_range("max_degree", room.degree, 0, MAX_BLOCKS if network == "barrel" else lanes)
    layers = max(room.layers, *(matrix.layers for matrix in matrices))
    ports = max(room.degree, *(matrix.degree for matrix in matrices))
    slots = max(room.blocks, ports, *(matrix.blocks for matrix in matrices))
    needed = [
        place.rotations_needed(matrix, _lane_rotations(matrix, code))
        for matrix, code in zip(matrices, codes, strict=True)
    ]
    coefficients = None
    if network == "barrel":
        factors = any(matrix.factors.any() for matrix in matrices)
        taps, coefficients = [0] * slots, Coefficients(matrices[0].lane_exponent, factors)
    elif network == "benes":
        # A Class-II tap is an entry of W, so spare slots take the field's other elements in turn.
        used = sorted(sum(needed, Counter[int]()))
        slots = max(slots, len(used))
        spare = [int(power) for power in codes[0].field.log[1:] if power not in used]
        taps = (used + spare)[:slots]
    else:
        if network == "flexible":
            slots = next(size for size in range(slots, lanes + 1) if _ring_serves(size, codes))
        else:
            slots = max(slots, *(counts.total() for counts in needed))
        taps = [0] * slots
    if slots > MAX_BLOCKS:
        raise UnsupportedError(f"it needs {slots} slots, and {MAX_BLOCKS} is the most")
    links = tuple(band(taps, ports))
    limits = layers, slots, layers * ports
    return Wiring(
        network, codes[0].field.m, slots, ports, links, *limits, coefficients=coefficients
    )


def _ring_serves(size: int, codes: Sequence[Code]) -> bool:
    try:
        for code in codes:
            assert isinstance(code.construction, ClassOne)
            place.one_ring(block_matrix(code), code.construction, size)
    except UnsupportedError:
        return False
    return True


def _checked(code: Code, wiring: Wiring, placement: Placement, links: list[list[Link]]) -> Schedule:
    slot_rotations = np.zeros(wiring.slots, dtype=np.int64)
    port_rotations = np.zeros((len(links), wiring.ports), dtype=np.int64)
    for layer, layer_links in enumerate(links):
        for link, tap in zip(layer_links, placement.taps(layer), strict=True):
            if wiring.network == "barrel":
                port_rotations[layer, link.port] = tap.rotation
            elif wiring.network in WITH_SLOT_SHIFTERS:
                slot_rotations[link.slot] = tap.rotation
    controls = [wiring.control(move) for move in placement.moves()]
    schedule = Schedule(code, wiring, placement, links, controls, slot_rotations, port_rotations)
    schedule.check()
    return schedule
