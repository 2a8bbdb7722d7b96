"""Tables as the pipe takes them: columns with their headings. What they mean is for the program's reader to say."""

import json
import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from modmax._frames import Frame
from modmax._shapes import Array, is_absent, on_their_sides

Column = Array | list[Any]

# This stands for the row of a heading, and for the column of a row's number.
_NONE = -1
# The heading of labels that have no name, as pandas writes it in a file.
NO_HEADING = ""


@dataclass
class Table:
    columns: list[Column]
    headings: list[Hashable] | None = None
    # The first column has the labels of the rows.
    labelled: bool = False
    vertices: None = None

    def heading_of(self, label: Hashable) -> str:
        """Returns the text by which the reader knows a column."""
        if self.headings is None or label not in self.headings:
            return str(label)
        return _text_of(self.headings[self.headings.index(label)], self._speller())

    def _speller(self) -> Callable[[Any], str]:
        """The labels of a matrix are matched by their text, so 1 and "1" need different ones."""
        labels = set(self.headings or ())
        spell = str if len({_text_of(label, str) for label in labels}) == len(labels) else repr
        return lambda value: value if isinstance(value, str) and not value else spell(value)

    def frames(self, names: list[str] | None) -> list[Frame]:
        codes: dict[Hashable, int] = {}
        # Labels go as text, which is then spelled just as that of the headings.
        encoded = [_in_codes(list(labels), codes) for labels in self.columns[: self.labelled]]
        encoded += [_encode(column, codes) for column in self.columns[self.labelled :]]
        spell = self._speller()
        heading = {
            "rows": len(self.columns[0]) if self.columns else 0,
            "types": [kind for kind, _ in encoded],
            "headings": self.headings and [_text_of(label, spell) for label in self.headings],
            "labelled": self.labelled,
            "values": [_text_of(value, spell) for value in codes],
            "numbers": [code for code, value in enumerate(codes) if is_number(value)],
            "names": names,
        }
        return [(b"B", json.dumps(heading).encode()), *((b"A", array) for _, array in encoded)]

    def identify(self, found: Mapping[str, Any]) -> Sequence[Hashable]:
        vertices = []
        for v, (row, column) in enumerate(zip(found["rows"] or (), found["columns"] or (), strict=True)):
            vertices.append(found["texts"][v] if row == column == _NONE else self._at(row, column))
        if found["ends"] is None:
            names: Sequence[Hashable] = ("row", "column")
        elif self.headings is None:
            names = ("left", "right")
        else:
            names = [self.headings[column] for column in found["ends"]]
        return on_their_sides(vertices, found["sides"], names)

    def _at(self, row: int, column: int) -> Hashable:
        if column == _NONE:
            return row
        if row == _NONE:
            return column if self.headings is None else self.headings[column]
        values = self.columns[column]
        return _hashable(values.item(row) if isinstance(values, np.ndarray) else values[row])


def _encode(column: Column, codes: dict[Hashable, int]) -> tuple[str, Array]:
    """Returns the type and the array of a column. What is no array of numbers gets codes, which all columns share."""
    if isinstance(column, np.ndarray):
        if column.dtype.kind == "f":
            return "floats", column.astype(np.float64, copy=False)
        if np.can_cast(column.dtype, np.int64):
            return "integers", column.astype(np.int64, copy=False)
        column = column.tolist()
    kinds = set(map(type, column))
    if kinds == {float}:
        return "floats", np.array(column, np.float64)
    if kinds == {int}:
        with suppress(OverflowError):
            return "integers", np.array(column, np.int64)
    return _in_codes(column, codes)


def _in_codes(column: list[Any], codes: dict[Hashable, int]) -> tuple[str, Array]:
    try:
        numbered = [codes.setdefault(value, len(codes)) for value in column]
    except TypeError:
        numbered = [codes.setdefault(_hashable(value), len(codes)) for value in column]
    return "codes", np.array(numbered, np.int32)


def _hashable(value: Any) -> Hashable:
    """A list or a dict counts as its text, which is what a file would have."""
    try:
        hash(value)
    except TypeError:
        return str(value)
    return value


def is_number(value: object) -> bool:
    # Strings are the usual values, and the test for an abstract class is slow.
    return not isinstance(value, str) and isinstance(value, Real | Decimal | np.bool_)


def _text_of(value: Any, spell: Callable[[Any], str]) -> str:
    if isinstance(value, str):
        return spell(value)
    if is_absent(value):
        return ""
    if not is_number(value):
        return spell(value)
    is_whole = isinstance(value, Integral) or math.isfinite(value) and value == int(value)
    return str(int(value)) if is_whole else repr(float(value))
