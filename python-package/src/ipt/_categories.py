"""C() and i() in a formula. They only record their arguments: levels are found once the
incomplete rows are gone, so that a level without rows leaves no trace."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ipt._columns import as_doubles, as_labels, factorize, holds_numbers

Columns = Mapping[Hashable, "pd.Series[Any]"]


def with_levels(column: "pd.Series[Any]") -> "pd.Categorical[Any]":
    """Returns the column with the levels that it has rows of, in their own order or sorted."""
    if column.dtype != object:
        return pd.Categorical(column.array).remove_unused_categories()
    codes, distinct = factorize(column)
    levels = pd.Categorical.from_codes(codes, pd.Index(distinct, dtype=object))
    is_mixed = len({isinstance(value, str) for value in distinct}) > 1
    ordered = sorted(distinct, key=str if is_mixed else None)
    return levels.reorder_categories(pd.Index(ordered, dtype=object))


@dataclass(frozen=True)
class Categories:
    """A call of C(), with formulaic's arguments."""

    data: Any
    contrasts: Any = None
    levels: Iterable[Any] | None = None
    spans_intercept: bool = True

    def columns(self) -> dict[Hashable, Any]:
        return {None: self.data.data if isinstance(self.data, Categories) else self.data}

    def for_formulaic(self, column: "pd.Series[Any]") -> Any:
        from formulaic.transforms import C

        values = with_levels(column)
        if self.levels is not None:
            others = values.categories.difference(list(self.levels))
            if len(others):
                raise ValueError(f"`levels` lacks {others.tolist()[0]!r}, which the data has.")
            named = pd.Categorical(column.tolist(), categories=list(self.levels))
            values = named.remove_unused_categories()
        return C(pd.Series(values), self.contrasts, spans_intercept=self.spans_intercept)


@dataclass(frozen=True)
class _Side:
    """One variable of i(), with the options that choose among its levels."""

    name: str
    values: Any
    ref: Any
    keep: Any
    bins: Mapping[Any, Any] | None

    def levels(self, column: "pd.Series[Any]") -> tuple[Any, list[str], npt.NDArray[np.bool_]]:
        """Returns each row's level, the levels' labels, and which of them get a dummy."""
        values = with_levels(column)
        codes, labels = values.codes.astype(np.int64), _labels(values.categories)
        if self.bins is not None:
            merged = {old: new for new, olds in self.bins.items() for old in _labels(olds)}
            binned = _labels([merged.get(label, label) for label in labels])
            labels = list(dict.fromkeys(binned))
            codes = np.array([labels.index(label) for label in binned])[codes]
        wanted = np.ones(len(labels), dtype=bool)
        if self.ref is True and "True" not in labels:
            wanted[0] = False
        elif self.ref is not None:
            wanted &= ~self._among("ref", self.ref, labels)
        if self.keep is not None:
            wanted &= self._among("keep", self.keep, labels)
        return codes, labels, wanted

    def _among(self, option: str, chosen: Any, labels: list[str]) -> npt.NDArray[np.bool_]:
        found = np.isin(labels, _labels(chosen))
        if not found.any():
            raise ValueError(
                f"`{option}` is {chosen!r}, which `{self.name}` never is in the rows used. "
                f"Its values are {', '.join(labels[:8])}{', ...' if len(labels) > 8 else ''}."
            )
        return found


def _labels(values: Any) -> list[str]:
    listed = values if np.iterable(values) and not isinstance(values, str | bytes) else [values]
    return [str(v) if isinstance(v, bool | np.bool_) else as_labels([v])[0] for v in listed]


@dataclass(frozen=True)
class Dummies:
    """A call of i()."""

    first: _Side
    second: _Side

    def columns(self) -> dict[Hashable, Any]:
        given = {"first": self.first.values, "second": self.second.values}
        return {
            key: values.data if isinstance(values, Categories) else values
            for key, values in given.items()
            if values is not None
        }

    def crosses(self, columns: Columns) -> bool:
        """Tells whether the second variable is categories."""
        second = self.second
        is_declared = isinstance(second.values, Categories) or any(
            option is not None for option in (second.ref, second.keep, second.bins)
        )
        return "second" in columns and (is_declared or not holds_numbers(columns["second"]))

    def expand(self, columns: Columns, needs_reference: bool) -> dict[str, Any]:
        """Returns a column for each level, or pair of levels, named and chosen as fixest does."""
        codes, labels, wanted = self.first.levels(columns["first"])
        names = [f"{self.first.name}::{label}" for label in labels]
        slope: Any = 1.0
        if self.crosses(columns):
            others, labels, also = self.second.levels(columns["second"])
            pairs, codes = np.unique(codes * len(labels) + others, return_inverse=True)
            left, right = np.divmod(pairs, len(labels))
            wanted = wanted[left] & also[right]
            names = [
                f"{names[j]}:{self.second.name}::{labels[k]}"
                for j, k in zip(left, right, strict=True)
            ]
        elif "second" in columns:
            slope, needs_reference = as_doubles(columns["second"]), False
            names = [f"{name}:{self.second.name}" for name in names]
        options = (self.first.ref, self.first.keep, self.second.ref, self.second.keep)
        if needs_reference and all(option is None for option in options):
            wanted[0] = False
        return {names[j]: (codes == j) * slope for j in np.flatnonzero(wanted).tolist()}


def dummies(
    factor: Any,
    var: Any = None,
    ref: Any = None,
    keep: Any = None,
    bin: Mapping[Any, Any] | None = None,
    ref2: Any = None,
    keep2: Any = None,
    bin2: Mapping[Any, Any] | None = None,
    *,
    names: Sequence[str],
) -> Dummies:
    """fixest's i(), with bins written as pyfixest does: {"new": ["old", "other"]}."""
    is_variable = isinstance(var, Categories) or np.size(var) == np.size(factor)
    if var is not None and ref is None and not is_variable:
        var, ref = None, var
    return Dummies(
        _Side(names[0], factor, ref, keep, bin), _Side(names[-1], var, ref2, keep2, bin2)
    )
