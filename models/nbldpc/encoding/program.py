"""The steps that turn a message into its codeword, in place. docs/encoder.md has the method."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from nbldpc.codes.code import Code
from nbldpc.cores.design import UnsupportedError
from nbldpc.encoding.factoring import Terms, pivots

MAX_STEPS = 1 << 20
STORE_DELAY = 2  # so many steps after a store cannot read it yet: see encoder_steps.sv

Equation: TypeAlias = tuple[int, Terms]  # a column becomes this sum, which may include itself


class Step(NamedTuple):
    """Add weight * word[column] to a sum. A store then moves the sum into that column."""

    column: int
    weight: int
    store: bool


@lru_cache(maxsize=16)
def encoding_steps(code: Code) -> tuple[Step, ...]:
    """With the message in the first k places of a word, these steps leave the codeword.

    >>> from nbldpc import load_code
    >>> encoding_steps(load_code("class1-9-3"))[-1].store
    True
    """
    if code.k == 0:
        raise UnsupportedError(f"{code.name} has k = 0: its only codeword is all zero")
    columns = enumerate(code.encoder.information_columns.tolist())
    moves = [(column, {place: 1}) for place, column in columns if place != column]
    forward, backward = _substitutions(code)
    steps = _schedule([*reversed(moves), *_by_depth(forward), *_by_depth(backward)])
    _require_room(code, len(steps))
    return tuple(steps)


def _substitutions(code: Code) -> tuple[list[Equation], list[Equation]]:
    """Forward, each pivot's column gets the sum of its row's message terms; backward, its value."""
    products: list[list[int]] = code.field.multiply.tolist()
    message = set(code.encoder.information_columns.tolist())
    sums: defaultdict[int, Terms] = defaultdict(dict)
    for row, column, weight in zip(code.rows, code.columns, code.coefficients, strict=True):
        if column in message:
            sums[int(row)][int(column)] = int(weight)

    solved, steps = [], 0
    for row, column, scale, others, multiples in pivots(code):
        terms = {source: products[scale][weight] for source, weight in sums.pop(row, {}).items()}
        solved.append((column, terms, others))
        for other_row, multiple in multiples.items() if terms else ():
            sums[other_row][column] = multiple
        steps += len(terms) + len(others) + 1
        _require_room(code, steps)

    needed = {source for _, terms, _ in solved for source in terms}
    forward, backward = [], []
    for column, terms, others in solved:
        if column not in needed:  # so one equation does for both
            backward.append((column, terms, others))
            continue
        forward.append((column, terms))
        if others:
            backward.append((column, {column: 1}, others))
    # The sums that an equation reads are those of earlier pivots, which are overwritten after it.
    return forward, [(column, terms | others) for column, terms, others in reversed(backward)]


def _by_depth(equations: list[Equation]) -> list[Equation]:
    """The same work, ordered so that neighbours seldom wait for each other."""
    written: dict[int, int] = {}
    read: defaultdict[int, int] = defaultdict(int)
    for column, terms in equations:
        depth = max([read[column], *(written.get(source, -1) + 1 for source in terms)])
        written[column] = depth
        for source in terms:
            read[source] = max(read[source], depth)
    return sorted(equations, key=lambda equation: written[equation[0]])


def _schedule(equations: Iterable[Equation]) -> list[Step]:
    """Terms in the order in which they were stored, with idle steps where one is too fresh."""
    steps: list[Step] = []
    readable: defaultdict[int, int] = defaultdict(int)
    for column, terms in equations:
        sources = sorted(terms.keys() - {column}, key=lambda source: (readable[source], source))
        for source in (*sources, column):
            if weight := terms.get(source, 0):
                steps += [Step(0, 0, False)] * (readable[source] - len(steps))
            steps.append(Step(source, weight, source == column))
        readable[column] = len(steps) + STORE_DELAY
    return steps


def _require_room(code: Code, steps: int) -> None:
    if steps > MAX_STEPS:
        raise UnsupportedError(
            f"the encoder's table for {code.name} would pass the limit of {MAX_STEPS:,} steps, "
            "because solving for its parity symbols fills H in; `nbldpc encode` has no such limit"
        )
