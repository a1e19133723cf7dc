"""What the kernels work on. Named tuples, because Numba takes them as they are."""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from nbldpc.arrays import Bools, Ints
from nbldpc.codes.code import Code
from nbldpc.fast.vectors import Lanes, lane_count, zero_vectors

IDLE = -1


class Graph(NamedTuple):
    row_starts: Ints
    columns: Ints
    coefficients: Ints
    products: Ints  # the field's multiplication table
    is_last: Bools  # for each edge: no later row touches its column

    @classmethod
    def of(cls, code: Code) -> "Graph":
        last_edges = np.zeros(code.n, dtype=np.int64)
        np.maximum.at(last_edges, code.columns, np.arange(code.edges))
        return cls(
            code.row_starts.astype(np.int64),
            code.columns.astype(np.uint32),
            code.coefficients.astype(np.uint8),
            code.field.multiply.astype(np.uint8),
            last_edges[code.columns] == np.arange(code.edges),
        )


class Settings(NamedTuple):
    """An Arithmetic as numbers. The ceilings are floats so that they can be infinite."""

    sums: bool  # min-sum rather than Min-Max
    message_max: float
    posterior_max: float
    nm: int
    scale: int
    offset: int


class State(NamedTuple):
    """The decoder's memory, with a frame in each lane."""

    posteriors: Lanes  # (n, q)
    check_messages: Lanes  # (edges, q)
    decisions: Lanes  # (n,)
    fresh: Lanes  # (1,): 1 where the check messages are a former frame's and count as absent
    # For the row at hand, (degree, q) each:
    extrinsic: Lanes
    messages: Lanes  # into the check, indexed by coefficient * symbol
    replies: Lanes  # out of the check, indexed likewise
    scratch: Lanes
    # For each lane:
    frames: Ints  # the frame in it, or IDLE
    ages: Ints  # the iterations that the frame has had
    loading: Ints  # room for a list of lanes

    @classmethod
    def empty(cls, code: Code, dtype: DTypeLike) -> "State":
        degree, lanes = int(code.row_degrees.max()), lane_count(dtype)
        return cls(
            posteriors=zero_vectors(dtype, code.n, code.q),
            check_messages=zero_vectors(dtype, code.edges, code.q),
            decisions=zero_vectors(dtype, code.n),
            fresh=zero_vectors(dtype, 1),
            extrinsic=zero_vectors(dtype, degree, code.q),
            messages=zero_vectors(dtype, degree, code.q),
            replies=zero_vectors(dtype, degree, code.q),
            scratch=zero_vectors(dtype, degree + 8, code.q),
            frames=np.full(lanes, IDLE, dtype=np.int64),
            ages=np.zeros(lanes, dtype=np.int64),
            loading=np.zeros(lanes, dtype=np.int64),
        )
