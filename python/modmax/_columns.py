"""Takes the columns out of each library's tables. No library is imported that the caller has not."""

import sys
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from modmax._shapes import Array
from modmax._tables import NO_HEADING, Column, Table

_NUMBERS = "biuf"
# From here on, a float cannot tell all integers apart.
_EXACT = 2**53


def from_pandas(frame: Any, is_matrix: bool) -> Table:
    """The index goes along as in a file, unless it only counts the rows and so could not be their labels."""
    columns = [_of_pandas(series) for _, series in frame.items()]
    headings = frame.columns.tolist()
    index = frame.index
    is_square = index.equals(frame.columns)
    counts_rows = index.names == [None] and index.dtype.kind == "i" and np.array_equal(index, np.arange(len(index)))
    has_entries = is_matrix and all(isinstance(column, np.ndarray) for column in columns)
    if counts_rows and not is_square and not has_entries:
        return Table(columns, headings)
    if index.nlevels == 1 or is_square or is_matrix:
        name = NO_HEADING if index.name is None else index.name
        return Table([_of_pandas(index), *columns], [name, *headings], labelled=True)
    levels = [_of_pandas(index.get_level_values(level)) for level in range(index.nlevels)]
    names = [NO_HEADING if name is None else name for name in index.names]
    return Table([*levels, *columns], [*names, *headings])


def _of_pandas(values: Any) -> Column:
    if isinstance(values.dtype, np.dtype) and values.dtype.kind in _NUMBERS:
        return np.asarray(values)
    return list(values.tolist())


def from_polars(frame: Any) -> Table:
    return Table([_of_polars(series) for series in frame.get_columns()], list(frame.columns))


def _of_polars(series: Any) -> Column:
    """NumPy would turn integers with gaps into floats, and has none of 128 bits."""
    is_plain = series.dtype.is_float() or series.dtype.is_integer() and "128" not in str(series.dtype)
    return np.asarray(series.to_numpy()) if is_plain and not series.null_count() else list(series.to_list())


def from_arrow(table: Any) -> Table:
    """A table that came from pandas has the index in its last columns. They come first again."""
    names = list(table.schema.names)
    described = (table.schema.pandas_metadata or {}).get("index_columns", [])
    index = [names.index(name) for name in described if name in names]
    order = index + [position for position in range(len(names)) if position not in index]
    headings = [NO_HEADING if names[at].startswith("__index_level_") else names[at] for at in order]
    return Table([_of_arrow(table.column(at)) for at in order], list(headings), labelled=len(index) == 1)


def _of_arrow(column: Any) -> Column:
    types = sys.modules["pyarrow"].types
    is_plain = types.is_floating(column.type) or types.is_integer(column.type)
    return np.asarray(column) if is_plain and not column.null_count else list(column.to_pylist())


def from_tuples(rows: Sequence[Any]) -> Table:
    if not all(isinstance(row, tuple) and len(row) > 1 for row in rows):
        raise ValueError("a list of edges has pairs, or triples with a weight, as tuples; a matrix is an array of NumPy")
    # With one argument for each row, zip_longest would make as many iterators, which is slow.
    widths = set(map(len, rows))
    if len(widths) == 1:
        return Table([[row[field] for row in rows] for field in range(widths.pop())])
    return Table([list(column) for column in zip_longest(*rows)])


def from_array(array: Array) -> Table | None:
    """Takes records, text, or integers that are too long for the floats of a matrix. It is None for other arrays."""
    if array.dtype.names and array.ndim == 1:
        return Table([_of_array(array[name]) for name in array.dtype.names], list(array.dtype.names))
    if array.ndim != 2 or not array.size:
        return None
    kind = array.dtype.kind
    has_text = kind in "UT" or kind == "O" and any(isinstance(value, str | tuple) for value in array.flat)
    has_long_integers = kind in "iu" and array.shape[0] != array.shape[1] and array.max() >= _EXACT
    if has_text or has_long_integers:
        return Table([_of_array(column) for column in np.asarray(array).T])
    return None


def _of_array(values: Array) -> Column:
    return values if values.dtype.kind in _NUMBERS else list(values.tolist())
