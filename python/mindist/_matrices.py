"""From whatever holds a matrix to the library's. The library decides what the integers mean."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _foreign
from ._fields import reader_for
from ._foreign import Field
from ._native import Matrix, Reader

# No element is this large, and it is exact as a float and as an `int64`.
TOO_LARGE = 2**62


class Integers(NamedTuple):
    """A matrix of integers, and the field that came with them."""

    shape: tuple[int, int]
    values: NDArray[Any]
    field: Field | None = None
    positions: tuple[Any, Any] | None = None
    """The rows and the columns of the values, if the matrix is sparse."""

    def read(self, reader: Reader) -> Matrix:
        if self.positions is None:
            return Matrix.dense(reader, self.shape, self.values.tobytes())
        arrays = (np.asarray(one, np.int64).tobytes() for one in (*self.positions, self.values))
        return Matrix.sparse(reader, self.shape, *arrays)


def convert(held: dict[str, Any], options: dict[str, Any]) -> list[Matrix]:
    """The matrices of some keywords, over one field. An empty one is as wide as the others."""
    integers = {name: named(name, integers_of, value) for name, value in held.items()}
    fields = {name: one.field for name, one in integers.items() if one.field}
    reader = reader_for(options, fields)
    width = max(one.shape[1] for one in integers.values())
    matrices = []
    for name, one in integers.items():
        if width == 0:
            raise ValueError(f"{name}: the matrix has no columns")
        widened = one._replace(shape=(0, width)) if one.shape == (0, 0) else one
        matrices.append(named(name, widened.read, reader))
    return matrices


def named(name: str, function: Any, argument: Any) -> Any:
    """Calls a function, and puts the keyword in front of its complaint."""
    try:
        return function(argument)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{name}: {error}") from None


def integers_of(value: Any) -> Integers:
    if type(value) is np.ndarray and value.dtype != object:
        return dense(value)
    if _foreign.is_galois(value):
        return dense(value.view(np.ndarray), _foreign.galois_field(type(value)))
    if hasattr(value, "tocoo"):
        return of_scipy(value)
    if _foreign.is_sage(value) and hasattr(value, "nrows"):
        return of_sage(value)
    if _foreign.is_a(value, "numpy.ma", "MaskedArray") and value.mask.any():
        raise ValueError("some entries are masked")
    if isinstance(value, (list, tuple, Iterator)) or _foreign.is_sage(value):
        return of_rows(list(value))
    array = np.asarray(value)
    if array.ndim == 0:
        raise TypeError(f"a matrix is needed, not {type(value).__name__}")
    return of_rows(array.tolist()) if array.dtype == object else dense(array)


def dense(array: NDArray[Any], field: Field | None = None) -> Integers:
    if array.ndim == 1:
        array = array.reshape(min(array.size, 1), array.size)
    if array.ndim != 2:
        raise ValueError(f"the array has {array.ndim} dimensions, and a matrix has 2")
    return Integers((array.shape[0], array.shape[1]), whole(array), field)


def whole(array: NDArray[Any]) -> NDArray[Any]:
    """The same numbers as `uint8` or `int64`."""
    kind = array.dtype.kind
    if kind == "b" or array.dtype == np.uint8:
        return array.astype(np.uint8, copy=False)
    if kind == "i" or (kind == "u" and array.itemsize < 8):
        return array.astype(np.int64, copy=False)
    if kind == "O":
        return np.array([integer(entry) for entry in array.flat], np.int64).reshape(array.shape)
    if kind not in "uf":
        raise TypeError(f"the entries must be integers, not {array.dtype.name}")
    wide = array.astype(np.promote_types(array.dtype, np.float64))
    for entry in array[(wide != np.floor(wide)) | (np.abs(wide) >= TOO_LARGE)][:1]:
        raise ValueError(f"the entry {entry} is not the integer of a field element")
    return array.astype(np.int64)


def integer(entry: Any) -> int:
    if not isinstance(entry, (numbers.Real, np.bool_)) and not hasattr(entry, "__index__"):
        raise TypeError(f"the entries must be integers, not {type(entry).__name__}")
    number: Any = entry
    if not -TOO_LARGE < number < TOO_LARGE or int(number) != number:
        raise ValueError(f"the entry {entry} is not the integer of a field element")
    return int(number)


def of_scipy(matrix: Any) -> Integers:
    entries = (matrix.reshape(1, -1) if matrix.ndim == 1 else matrix).tocoo(copy=True)
    if entries.ndim != 2:
        raise ValueError(f"the array has {entries.ndim} dimensions, and a matrix has 2")
    entries.sum_duplicates()
    return Integers(entries.shape, whole(entries.data), None, (entries.row, entries.col))


def of_sage(matrix: Any) -> Integers:
    ring, shape = matrix.base_ring(), (int(matrix.nrows()), int(matrix.ncols()))
    if not matrix.is_sparse():
        return of_elements(ring, matrix.list(), shape)
    entries = matrix.dict()
    rows, columns = np.array(list(entries), np.int64).reshape(-1, 2).T
    return of_elements(ring, list(entries.values()), shape)._replace(positions=(rows, columns))


def of_elements(ring: Any, elements: list[Any], shape: tuple[int, int]) -> Integers:
    field = _foreign.sage_field(ring)
    values = np.array(_foreign.sage_integers(ring, elements), np.int64 if field else object)
    return Integers(shape, whole(values), field)


def of_rows(rows: list[Any]) -> Integers:
    """NumPy would drop the field of rows and entries that have one."""
    if rows and isinstance(rows[0], (str, bytes)):
        raise TypeError("the entries must be integers; text is for read()")
    if rows and not (np.iterable(rows[0]) and hasattr(rows[0], "__len__")):
        rows = [rows]
    for place, row in enumerate(rows):
        if isinstance(row, (set, frozenset, dict)) or not hasattr(row, "__len__"):
            raise TypeError(f"row {place} is {type(row).__name__}, not a sequence of entries")
        if len(row) != len(rows[0]):
            raise ValueError(f"row {place} has {len(row)} entries, but row 0 has {len(rows[0])}")
    parts = [part for row in rows for part in ([row] if is_numeric_array(row) else row)]
    samples = dict(zip(map(type, parts), parts)).values()
    if any(map(_foreign.is_sage, samples)):
        return of_sage_rows(rows)
    fields = {_foreign.galois_field(type(part)) for part in samples if _foreign.is_galois(part)}
    if len(fields) > 1:
        raise ValueError(f"the entries are from {' and '.join(sorted(map(str, fields)))}")
    return dense(np.array(rows), fields.pop() if fields else None)


def is_numeric_array(row: Any) -> bool:
    return isinstance(row, np.ndarray) and row.dtype != object


def of_sage_rows(rows: list[Any]) -> Integers:
    elements = [element for row in rows for element in row]
    rings = {element.parent() for element in elements if _foreign.is_sage(element)}
    ring = max(rings, key=lambda ring: ring.order() if ring.characteristic() else 0)
    return of_elements(ring, elements, (len(rows), len(rows[0])))


def to_numpy(matrix: Matrix) -> NDArray[np.int64]:
    return np.frombuffer(matrix.to_bytes(), np.uint16).reshape(matrix.shape).astype(np.int64)
