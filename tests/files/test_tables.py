"""H as MATLAB files, tables and galois arrays; and tables that must not pass for H."""

import struct

import galois
import numpy as np
import pytest
from scipy.io import savemat
from scipy.sparse import csc_array

from nbldpc import Code, InputError, finite_field, load_code
from nbldpc.files.matrix_writer import matrix_lines
from nbldpc_flow import encode

FIELD = finite_field(16)


def with_random_coefficients(name):
    pattern = load_code(name).dense() > 0
    values = np.random.default_rng(1).integers(1, 16, pattern.shape)
    return Code.from_dense("h", FIELD, pattern * values)


REGULAR = with_random_coefficients("beidou-88-44")
IRREGULAR = with_random_coefficients("class1:q=8,c=1,gamma=3,rho=7,first_column=0")
IRREGULAR = Code.from_dense("h", FIELD, IRREGULAR.dense()[:, 1:-3])
H = REGULAR.dense()


def tables(matrix, first=1, pad=0, absent=0, exponents=False):
    columns = np.full((len(matrix), np.count_nonzero(matrix, axis=1).max()), pad)
    values = np.full(columns.shape, absent)
    for index, row in enumerate(matrix):
        (used,) = np.nonzero(row)
        columns[index, : len(used)] = used + first
        values[index, : len(used)] = FIELD.log[row[used]] if exponents else row[used]
    return columns, values


COLUMNS, VALUES = tables(H)


@pytest.fixture
def save(tmp_path):
    def write(content, name="h.txt", **options):
        path = tmp_path / name
        if isinstance(content, dict):
            savemat(path, content, appendmat=False, **options)
        else:
            path.write_text("".join(" ".join(map(str, line)) + "\n" for line in content))
        return path

    return write


@pytest.mark.parametrize("code", [REGULAR, IRREGULAR], ids=["regular", "irregular"])
@pytest.mark.parametrize(
    "form",
    [
        {},
        {"exponents": True},
        {"pad": -1, "absent": -1, "exponents": True},
        {"first": 0, "pad": -1},
        {"first": 0},
        {"first": 0, "pad": -1, "absent": -1, "exponents": True},
    ],
    ids=str,
)
@pytest.mark.parametrize("by_column", [False, True])
@pytest.mark.parametrize("transposed", [False, True])
def test_two_tables_give_the_matrix(save, code, form, by_column, transposed):
    both = tables(code.dense().T if by_column else code.dense(), **form)
    columns, values = (each.T if transposed else each for each in both)
    found = load_code(save(columns), values=save(values, "values.txt"))
    assert found.fingerprint == code.fingerprint


def test_tables_may_be_ragged_unsorted_or_headed(save):
    ragged = [[line[line > 0] for line in each] for each in tables(IRREGULAR.dense())]
    order = np.random.default_rng(1).random(COLUMNS.shape).argsort()
    unsorted = [np.take_along_axis(each, order, 1) for each in (COLUMNS, VALUES)]
    for code, (columns, values) in [
        (IRREGULAR, ragged),
        (REGULAR, unsorted),
        (REGULAR, [each.T for each in unsorted]),
        (REGULAR, (COLUMNS, VALUES.T)),
        (REGULAR, ([[88, 44], *COLUMNS], VALUES)),
    ]:
        found = load_code(save(columns), values=save(values, "values.txt"))
        assert found.fingerprint == code.fingerprint


@pytest.mark.parametrize(
    ("columns", "values", "message"),
    [
        (COLUMNS, VALUES[:-1], "is a table of 44 x 4, but its coefficients in .* are 43 x 4"),
        (VALUES, COLUMNS, "CODE must be the table of columns"),
        (COLUMNS, [VALUES[0, :3], *VALUES[1:]], "line 1, value 4: index .* has no coefficient"),
        ([COLUMNS[0, :3], *COLUMNS[1:]], VALUES, "line 1, value 4: coefficient .* has no index"),
        (COLUMNS, VALUES * 100, r"values\.txt, line 1, value \d: coefficient .* is outside"),
    ],
)
def test_tables_that_disagree_are_refused(save, columns, values, message):
    with pytest.raises(InputError, match=message):
        load_code(save(columns), values=save(values, "values.txt"))


STAIRCASE = np.eye(4, 3, dtype=int) + np.eye(4, 3, -1, dtype=int) - 1
SHIFTS = [[0, 3, -1, 1, 4, 2], [2, -1, 1, 0, 3, 4], [-1, 4, 2, 3, 0, 1]]
DENSER = load_code("class1:q=16,c=3,gamma=4,rho=8")
LONG = tables(load_code("class2-992-496").dense())[0]
WIDE = tables(load_code("class1:q=32,c=31,gamma=2,rho=16,first_column=4").dense(), first=0)
NO_CODE = {
    "columns": (COLUMNS, "positions without coefficients.*--values"),
    "from 0": (COLUMNS - 1, "positions without coefficients"),
    "transposed": (COLUMNS.T, "positions without coefficients"),
    "long": (LONG, "positions without coefficients"),
    "sixteen wide": (WIDE[0], "positions without coefficients"),
    "by column": (tables(H.T)[0], "positions without coefficients"),
    "padded": (tables(IRREGULAR.dense())[0], "positions without coefficients"),
    "headed": ([[88, 44, 4, 0], *COLUMNS], "positions without coefficients"),
    "ragged": ([line[line > 0] for line in tables(IRREGULAR.dense())[0]], "positions without"),
    "values": (VALUES, "table of coefficients"),
    "exponents": (FIELD.log[VALUES].T, "table of coefficients"),
    "three wide": (VALUES[:, :3], "table of coefficients"),
    "shifts": ([[6, 3, 5], *SHIFTS], "circulant shifts of a binary"),
    "standard": (np.hstack([np.arange(20).reshape(4, 5) - 1, STAIRCASE]), "circulant shifts"),
    "bare shifts": (SHIFTS, "circulant shifts"),
    "array code": (np.outer(range(3), range(7)) % 7, "circulant shifts"),
    "entries": (np.column_stack([*np.nonzero(H), H[H > 0]]), "list of entries"),
    "generator": (encode(DENSER, np.eye(DENSER.k, dtype=int)), "too full"),
    "H transposed": (H.T, "k = 0.*transposed"),
}


@pytest.mark.parametrize("kind", NO_CODE)
def test_a_table_is_not_taken_for_a_dense_matrix(save, kind):
    content, looks = NO_CODE[kind]
    with pytest.raises(InputError, match=looks):
        load_code(save(content))


def test_dense_can_be_forced(nbldpc, save):
    assert nbldpc("info", save(VALUES))[:2] == (2, "")
    assert load_code(save(VALUES), layout="dense").k == 0


@pytest.mark.parametrize("options", [{}, {"format": "4"}, {"do_compression": True}], ids=str)
@pytest.mark.parametrize(
    "matrix", [H, H.astype(float), H.astype(complex), csc_array(H.astype(float))]
)
def test_a_matlab_file_is_told_by_its_content(save, matrix, options):
    others = {"snr": np.arange(4.0), "title": "text", "ber": np.full((3, 3), 0.1)}
    path = save(
        others | {"anything": matrix, "G": encode(REGULAR, np.eye(44, dtype=int)) + 1}, **options
    )
    assert load_code(path).fingerprint == REGULAR.fingerprint


def test_matlab_structs_cells_exponents_and_q(save):
    cell = np.empty(2, dtype=object)
    cell[:] = [np.zeros(3), H]
    for content in ({"code": {"inner": {"H": H}}}, {"c": cell}):
        assert load_code(save(content)).fingerprint == REGULAR.fingerprint
    exponents = np.where(H, FIELD.log[H], -np.inf)
    assert load_code(save({"H": exponents})).fingerprint == REGULAR.fingerprint
    assert load_code(save({"H": H, "q": 64})).q == 64


def test_matlab_variables_are_listed_and_picked(nbldpc, save):
    right = nbldpc("export", save(H, "dense.txt"))[1]
    for content, listing, options in [
        ({"a": H[1:], "s": {"b": H}}, "a (43 x 88), s.b (44 x 88)", "--variable s.b"),
        ({"c": COLUMNS, "v": VALUES}, "c (44 x 4), v (44 x 4)", "--variable c --values v"),
        ({"c": COLUMNS, "v": VALUES}, "--values", "--values v"),
    ]:
        status, _, err = nbldpc("info", save(content))
        assert status == 2 and listing in err
        assert nbldpc("export", save(content), *options.split())[:2] == (0, right)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ({"H": H > 0}, {}, "binary matrix"),
        ({"H": csc_array(H > 0)}, {}, "binary matrix"),
        ({"H": H * 1j}, {}, "imaginary part"),
        ({"H": H / 2}, {}, "is not a whole number"),
        ({"H": csc_array(H.T.astype(float))}, {}, "transposed"),
        ({"H": csc_array(H.astype(float))}, {"coefficients": "exp"}, "vec or exp1"),
        ({"H": H}, {"variable": "h"}, r"has no variable 'h'; it has H \(44 x 88\)"),
        ({"name": "text"}, {}, r"it has name \(text\)"),
        (H, {"variable": "H"}, "picks from a MATLAB file"),
    ],
)
def test_what_cannot_be_h_is_refused(save, content, options, message):
    with pytest.raises(InputError, match=message):
        load_code(save(content), **options)


def test_matlab_files_that_cannot_be_read_say_why(save):
    path = save({"H": H})
    whole = path.read_bytes()
    octave = b"# name: H\n# type: matrix\n1 2 0\n# name: G\n# type: matrix\n2 1 3\n"
    hdf5 = b"MATLAB 7.3 MAT-file".ljust(124) + struct.pack("<H", 0x200) + b"IM"
    for content, message in [
        (octave, "Octave.*-v7"),
        (hdf5, "v7.3.*'-v7'"),
        (whole[:300], "truncated"),
        (whole[:60], "trunc"),
    ]:
        path.write_bytes(content)
        with pytest.raises(InputError, match=message):
            load_code(path)


@pytest.mark.parametrize("coefficients", ["exp", "vec"])
def test_a_padded_alist_has_even_lines_and_needs_no_comment(save, coefficients):
    lines = [line.split() for line in matrix_lines(IRREGULAR, "padded", coefficients)]
    widths = [2 * int(degree) for degree in lines[1]]
    assert list(map(len, lines[4:])) == [widths[0]] * IRREGULAR.n + [widths[1]] * IRREGULAR.checks
    assert load_code(save(lines)).fingerprint == IRREGULAR.fingerprint


@pytest.mark.parametrize("name", ["beidou-162-81", "beidou-96-48"])
def test_an_icd_table_needs_no_filler(save, name):
    code = load_code(name)
    halves = [each.reshape(-1, 4) for each in (code.columns, code.coefficients)]
    height = -(-code.checks // 4)
    table = [half[line::height].ravel() for half in halves for line in range(height)]
    for lines in (table, np.concatenate(table).reshape(-1, 4), np.vstack(halves)):
        assert load_code(save(lines)).fingerprint == code.fingerprint


def test_a_galois_array_keeps_its_field():
    theirs = galois.GF(64, compile="python-calculate")
    matrix = theirs(load_code("beidou-88-44").dense())
    with pytest.raises(InputError, match=r"finite_field\(64, 0x5b\)"):
        Code.from_dense("h", finite_field(64), matrix)
    for field in (None, finite_field(64, 0x5B)):
        word = encode(Code.from_dense("h", field, matrix), theirs(np.arange(44)))
        assert word.any() and not (matrix * theirs(word)).sum(axis=1).any()
    with pytest.raises(InputError, match="galois array"):
        encode("beidou-88-44", theirs(np.arange(44)))
