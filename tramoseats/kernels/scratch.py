"""Arrays of zeros that never leave the kernels.

On a short series, getting an array from numpy costs as much as filtering it. So small ones are cut from a common
block, each part of which is given out once. A block is freed when the last array that was cut from it goes.
"""

from __future__ import annotations

import numpy as np

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from tramoseats.kernels.arrays import Index, Indices, Matrix, Vector, reshaped

BLOCK_SIZE = 8192
# Only compiled code makes a cut with no other thread coming between its steps.
LARGEST_CUT = BLOCK_SIZE // 4 if compiled else 0


class Supply:
    """The block in use, as numbers and as a column of them; and another of indices."""

    def __init__(self) -> None:
        self.renew()
        self.indices: Indices = np.zeros(BLOCK_SIZE, np.intp)
        self.used_indices: Index = 0

    def renew(self) -> None:
        block = np.zeros(BLOCK_SIZE)
        column: Matrix = block[:, np.newaxis]  # the last step at which another thread can come in
        self.numbers: Vector = block
        self.column: Matrix = column
        self.used: Index = 0

    def take(self, size: Index) -> Index:
        """Where so many unused numbers begin."""
        if self.used + size > BLOCK_SIZE:
            self.renew()
        self.used += size
        return self.used - size


SUPPLY = Supply()


def scratch_vector(size: Index) -> Vector:
    if not 0 <= size < LARGEST_CUT:
        return np.zeros(size)
    first = SUPPLY.take(size)
    return SUPPLY.numbers[first : first + size]


def scratch_matrix(rows: Index, columns: Index) -> Matrix:
    if rows < 0 or columns < 0 or rows * columns >= LARGEST_CUT:
        return np.zeros((rows, columns))
    first = SUPPLY.take(rows * columns)
    return reshaped(SUPPLY.column[first:], rows, columns)


def scratch_copy(source: Matrix) -> Matrix:
    copy: Matrix = scratch_matrix(source.shape[0], source.shape[1])
    for row in range(source.shape[0]):
        for t in range(source.shape[1]):
            copy[row, t] = source[row, t]
    return copy


def scratch_indices(size: Index) -> Indices:
    if not 0 <= size < LARGEST_CUT:
        return np.zeros(size, np.intp)
    if SUPPLY.used_indices + size > BLOCK_SIZE:
        SUPPLY.indices = np.zeros(BLOCK_SIZE, np.intp)
        SUPPLY.used_indices = 0
    first = SUPPLY.used_indices
    SUPPLY.used_indices += size
    return SUPPLY.indices[first : first + size]


def as_array(values: Vector) -> Array:
    """A copy that Python can be given."""
    result = np.empty(len(values))
    out: Vector = result
    for t in range(len(values)):
        out[t] = values[t]
    return result
