"""Files of our own making, which tests take where the public samples are absent.

Each has the layout, the convention and the sizes of the sample of its name. The BeiDou matrices
are the built-in ones, the other matrices are random, and the codewords come from our encoder.
"""

import numpy as np

from nbldpc import Code, finite_field, load_code
from nbldpc.files.matrix_writer import matrix_lines

BEIDOU = {
    "bcnav1_sf2_200_100": "beidou-200-100",
    "bcnav1_sf3_88_44": "beidou-88-44",
    "bcnav2_96_48": "beidou-96-48",
    "bcnav3_162_81": "beidou-162-81",
}
# file: a built-in code or (q, n, checks), the layout, the coefficients
MATRICES = {
    "N96_K48_GF64.txt": ((64, 16, 8), "rowpairs", "exp"),
    "N96_K48_GF64": ((64, 16, 8), "split", "exp1"),
    "N576_K480_GF64.txt": ((64, 96, 16), "rowpairs", "exp"),
    "N128_K64_GF256.txt": ((256, 16, 8), "rowpairs", "exp"),
    "N64800_K51840_GF256.txt": ((256, 8100, 1620), "full", "exp"),
    "Mat26_N48_M16": ((64, 48, 16), "split", "exp1"),
    "Ahmed_64800_R34_GF16": ((16, 16200, 4050), "split", "exp1"),
    "N528_K264_GF64_BeiDou.txt": ("beidou-88-44", "rowpairs", "vec-1"),
    "N1200_K600_GF64.txt": ("beidou-200-100", "split", "vec"),
    "H_bds_b2b.txt": ("beidou-162-81", "icd", "vec"),
    **{f"{stem}.alist": (name, "full", "exp") for stem, name in BEIDOU.items()},
}


def cycle_code(q, n, checks):
    """Columns of degree 2. Column j joins two rows that are a distance apart, which grows with j.

    No two columns join the same rows, and all rows have one degree.
    """
    rng, columns = np.random.default_rng(1), np.arange(n)
    distances = [1, *rng.permutation(np.arange(2, checks // 2))[: n // checks - 1]]
    rows = np.concatenate([columns, columns + np.repeat(distances, checks)]) % checks
    coefficients = rng.integers(1, q, 2 * n)
    field = finite_field(q)
    return Code.from_edges("stand-in", field, (checks, n), rows, np.tile(columns, 2), coefficients)


def icd_lines(code):
    """Four rows of H a line, running down the page: first their columns, then their entries."""
    lines = -(-code.checks // 4)
    for values in (code.columns, code.coefficients):
        page = np.pad(values, (0, 16 * lines - len(values))).reshape(4, lines, 4).swapaxes(0, 1)
        yield from (" ".join(map(str, line.ravel())) for line in page)


def write(path):
    if path.name in MATRICES:
        source, layout, coefficients = MATRICES[path.name]
        code = load_code(source) if isinstance(source, str) else cycle_code(*source)
        lines = icd_lines(code) if layout == "icd" else matrix_lines(code, layout, coefficients)
        # Without the comment in which our writer names an unusual convention.
        path.write_text("".join(f"{line}\n" for line in lines if not line.startswith("#")))
        return
    stem, origin, kind, _ = path.name.split(".")
    code = load_code(BEIDOU[stem])
    count = 261 if origin == "mosaicx5" else 1
    words = code.encoder.random_codewords(count, np.random.default_rng(1))
    if kind == "one_bit_error":  # as in the broadcast frame, symbol 81 reads 12 for 28
        words = words[words[:, 81] == 28][:1]
        words[0, 81] = 12
    np.savetxt(path, words, "%d")
