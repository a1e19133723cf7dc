"""The Layer-II core, which takes any H as a list of edges."""

from dataclasses import dataclass

import numpy as np

from nbldpc.codes.code import Code
from nbldpc.cores.design import Bits, Parameters, edge_entry, hex_file, index_bits


@dataclass(frozen=True, eq=False)
class Layer2Design:
    code: Code
    layer_rows: int = 1
    beat_symbols: int = 1

    def parameters(self) -> Parameters:
        degree = int(self.code.row_degrees.max())
        return {"PARTITION": 2, "EDGES": self.code.edges, "DEGREE": degree}

    def table_files(self) -> dict[str, tuple[str, str]]:
        code = self.code
        exponents = code.field.log[code.coefficients].tolist()
        row_ends = np.diff(code.rows, append=-1) != 0
        entries = [
            edge_entry(
                Bits(index_bits(code.n), column), Bits(1, 0), Bits(code.field.m, power), ends
            )
            for column, power, ends in zip(code.columns.tolist(), exponents, row_ends, strict=True)
        ]
        return {"EDGE_FILE": ("edges.hex", hex_file(entries))}
