"""The variables of a MATLAB file, which SciPy reads."""

import io
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from nbldpc.codes.field import POLYNOMIALS
from nbldpc.errors import InputError
from nbldpc.files.layouts import Entries
from nbldpc.files.limits import MAX_MATRIX_VALUES, require_matrix_size
from nbldpc.files.rows import Row, require_numbers
from nbldpc.files.signatures import is_hdf5
from nbldpc.files.tokens import Tokens

_MOST_LISTED = 20


@dataclass(frozen=True, eq=False)
class Variable:
    file: str
    name: str  # as MATLAB would spell it: H, code.H or codes{2}
    value: Any  # a NumPy array, or a sparse matrix of SciPy's

    @property
    def place(self) -> str:
        return f"{self.file}, variable {self.name}"

    @property
    def is_sparse(self) -> bool:
        return not isinstance(self.value, np.ndarray)

    @property
    def is_matrix(self) -> bool:
        shape = self.value.shape
        return self.value.dtype.kind in "biufc" and len(shape) == 2 and min(shape) > 1

    def __str__(self) -> str:
        if self.value.dtype.kind not in "biufc":
            return f"{self.name} ({'text' if self.value.dtype.kind == 'U' else 'an object'})"
        shape = " x ".join(map(str, self.value.shape))
        return f"{self.name} ({shape}{', sparse' * self.is_sparse})"

    def tokens(self) -> Tokens:
        """Its values row by row, with -1 for the -Inf that is MATLAB's exponent of zero."""
        if self.value.dtype.kind not in "biufc" or self.value.ndim != 2 or 0 in self.value.shape:
            raise InputError(f"{self.file}: {self} is not a matrix of numbers{_OBJECT_ADVICE}")
        if self.value.shape[0] * self.value.shape[1] > MAX_MATRIX_VALUES:
            raise InputError(f"{self.place}: beyond the limit of {MAX_MATRIX_VALUES} values")
        return self._tokens(self.value.toarray() if self.is_sparse else self.value)

    def sparse_entries(self) -> tuple[Tokens, Entries]:
        """Without the zeros, of which a long code has too many."""
        checks, n = self.value.shape
        require_matrix_size(self.place, rows=checks, columns=n, edges=self.value.nnz)
        matrix = self.value.tocsr()
        matrix.eliminate_zeros()
        degrees = np.diff(matrix.indptr)
        if not checks or not degrees.all():
            raise InputError(f"{self.place}: a row of H is empty")
        tokens = self._tokens(np.split(matrix.data, matrix.indptr[1:-1]))
        rows, positions = np.repeat(np.arange(checks), degrees), np.arange(len(tokens))
        return tokens, Entries("sparse", "vec", (checks, n), None, rows, matrix.indices, positions)

    def _tokens(self, lines: Any) -> Tokens:
        def rows() -> Iterator[Row]:
            for number, line in enumerate(lines, 1):
                real = np.real(line).astype(np.float64)
                row = Row(f"{self.place}, row {number}", np.where(real == -np.inf, -1, real))
                row.refuse(np.imag(line) != 0, "has an imaginary part: H must be real")
                require_numbers(row, whole=True)
                yield row

        return Tokens(self.place, rows())


_OBJECT_ADVICE = "; for a gf array H, save double(H.x)"


class MatlabFile:
    """Versions 4 to 7, compressed or not. Fields of structs and cells count as variables."""

    def __init__(self, name: str, data: bytes) -> None:
        from scipy.io import loadmat

        self.name = name
        if is_hdf5(data):
            raise InputError(
                f"{name} is a MATLAB v7.3 (HDF5) file, which is not read: "
                "save it again with save(..., '-v7')"
            )
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                content = loadmat(io.BytesIO(data))
            self.variables = {
                each.name: each
                for key, value in content.items()
                if not key.startswith("__")
                for each in self._flattened(key, value)
            }
        except Exception as error:  # SciPy lets through whatever a damaged file makes it raise.
            raise InputError(f"{name}: the MATLAB file is truncated or damaged ({error})") from None

    @property
    def matrices(self) -> list[Variable]:
        return [variable for variable in self.variables.values() if variable.is_matrix]

    @property
    def field_size(self) -> int | None:
        """What a variable named q says."""
        sizes = {
            each.value.item()
            for name, each in self.variables.items()
            if name.rpartition(".")[2] in ("q", "Q") and not each.is_sparse and each.value.size == 1
            if each.value.dtype.kind in "iuf"
        }
        return next((q for q in POLYNOMIALS if sizes == {q}), None)

    def named(self, name: str) -> Variable:
        if name not in self.variables:
            raise InputError(f"{self.name} has no variable {name!r}; it has {self.contents()}")
        return self.variables[name]

    def contents(self) -> str:
        others = [each for each in self.variables.values() if not each.is_matrix]
        objects = any(each.value.dtype.kind in "OV" for each in others)
        return listed([*self.matrices, *others]) + _OBJECT_ADVICE * objects

    def _flattened(self, name: str, value: Any) -> Iterator[Variable]:
        kind = type(value).__name__
        if (kind == "ndarray" and value.dtype.names) or kind == "MatlabObject":
            for index, record in enumerate(value.ravel(order="F"), 1):
                prefix = name if value.size == 1 else f"{name}({index})"
                for field in value.dtype.names or ():
                    yield from self._flattened(f"{prefix}.{field}", record[field])
        elif kind == "ndarray" and value.dtype.kind == "O":
            for index, cell in enumerate(value.ravel(order="F"), 1):
                yield from self._flattened(f"{name}{{{index}}}", cell)
        elif hasattr(value, "check_format"):
            value.check_format(full_check=True)  # SciPy's C code trusts the indices
            yield Variable(self.name, name, value)
        elif hasattr(value, "dtype"):
            yield Variable(self.name, name, value)


def listed(variables: list[Variable]) -> str:
    more = f" and {len(variables) - _MOST_LISTED} more" * (len(variables) > _MOST_LISTED)
    return ", ".join(map(str, variables[:_MOST_LISTED])) + more or "no variable"
