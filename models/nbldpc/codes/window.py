"""The base matrix of a quasi-cyclic code, which a code keeps so that a core can use its pattern."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.field import Field
from nbldpc.errors import InputError, require_range


@dataclass(frozen=True, eq=False, kw_only=True)
class Window(ABC):
    """A window of gamma rows and rho columns of the square array W, times a 0/1 mask."""

    field: Field
    gamma: int
    rho: int
    first_column: int = 0
    mask: Ints | None = None

    @abstractmethod
    def full_array(self) -> Ints:
        """All of W, as field elements."""

    def base_matrix(self) -> Ints:
        """The masked window of W: one field element for each block of H."""
        array = self.full_array()
        size = len(array)
        require_range("gamma", self.gamma, 1, size)
        require_range("rho", self.rho, 2, size)
        require_range(f"first_column (at rho={self.rho})", self.first_column, 0, size - self.rho)
        window = array[: self.gamma, self.first_column : self.first_column + self.rho]
        if self.mask is None:
            return window
        if self.mask.shape != window.shape:
            raise InputError(
                f"the mask must have {self.gamma} rows and {self.rho} columns, "
                f"not shape {self.mask.shape}"
            )
        if not np.isin(self.mask, (0, 1)).all():
            raise InputError("the mask must hold only 0 and 1")
        return np.where(self.mask, window, 0)
