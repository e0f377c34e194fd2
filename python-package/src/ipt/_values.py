"""What a factor of a formula evaluates to, and the plain types that expressions compute with."""

import functools
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd
from pandas.api import types

from ipt._categories import Categories, Dummies
from ipt._columns import as_doubles, holds_numbers
from ipt._frames import as_categorical

Mask = npt.NDArray[np.bool_]


@dataclass(frozen=True)
class Value:
    """Columns with a value a row; a single one is under None.

    `coding` says how they enter the model: it is the call of C() or i(), formulaic's description
    of a spline or the like, or None for columns that speak for themselves.
    """

    columns: dict[Hashable, "pd.Series[Any]"]
    coding: Any = None

    def map(self, change: Callable[["pd.Series[Any]"], "pd.Series[Any]"]) -> "Value":
        return replace(self, columns={key: change(item) for key, item in self.columns.items()})

    def numbers(self) -> npt.NDArray[np.float64] | None:
        """Returns the values if they are one column of numbers or logicals."""
        column = self.columns.get(None)
        is_plain = self.coding is None and column is not None and holds_numbers(column)
        return as_doubles(column) if is_plain and column is not None else None


def as_value(result: Any, index: "pd.Index[Any]") -> Value:
    """Puts what an expression gave on the rows of the data."""
    if isinstance(result, Value):
        return result
    coding = getattr(result, "__formulaic_metadata__", None)
    if coding is not None:
        result = result.__wrapped__
    if isinstance(result, Categories | Dummies):
        result, coding = result.columns(), result
    elif isinstance(result, pd.DataFrame):
        result = dict(result.items())
    elif isinstance(result, np.ndarray) and result.ndim == 2:
        names = getattr(coding, "column_names", None) or range(result.shape[1])
        result = dict(zip(names, result.T, strict=True))
    elif not isinstance(result, dict):
        result = {None: result}
    columns = {key: item for key, item in result.items() if not str(key).startswith("__")}
    return Value({key: for_formula(aligned(item, index)) for key, item in columns.items()}, coding)


def aligned(values: Any, index: "pd.Index[Any]") -> "pd.Series[Any]":
    """Matches a series to the data by its index, as pandas would, and anything else by position."""
    if isinstance(values, pd.Series):
        if values.index.equals(index):
            return values
        # groupby() puts its keys in front of the rows' own labels.
        keys: Any = list(range(values.index.nlevels - index.nlevels))
        labels = values.index.droplevel(keys) if keys else values.index
        if labels.is_unique and index.is_unique:
            places = labels.get_indexer(index)
            if (places >= 0).all():
                return values.iloc[places].set_axis(index)
        elif not labels.equals(index) and _same_labels(labels, index):
            raise ValueError(
                "its rows are in another order than the data's, and the index repeats labels, so "
                "they cannot be matched. Call reset_index() on the data."
            )
        values = values.array
    elif hasattr(values, "to_numpy") and not isinstance(values, pd.api.extensions.ExtensionArray):
        values = values.to_numpy()
    is_vector = isinstance(values, list | tuple | range) or getattr(values, "ndim", 0) == 1
    if not is_vector or len(values) != len(index):
        found = f"{len(values):,} values" if is_vector else f"a {type(values).__name__}"
        raise ValueError(f"it gives {found} for {len(index):,} rows, and must give a value a row.")
    return pd.Series(values, index=index, copy=False)


def _same_labels(labels: "pd.Index[Any]", index: "pd.Index[Any]") -> bool:
    return len(labels) == len(index) and labels.value_counts().to_dict() == (
        index.value_counts().to_dict()
    )


def for_formula(column: "pd.Series[Any]") -> "pd.Series[Any]":
    """Gives a column one of a few types, so that its storage cannot change a term's meaning."""
    dtype = column.dtype
    if isinstance(dtype, np.dtype) and (dtype.kind in "bmM" or dtype in (np.float64, np.int64)):
        return column
    if dtype.kind == "c":
        raise ValueError("it has complex values. Convert it to real numbers.")
    values: Any = as_categorical(column)
    if values is not None:
        pass
    elif not holds_numbers(column):
        return column.astype(object) if types.is_string_dtype(dtype) else column
    elif types.infer_dtype(column) == "boolean":
        values = column.astype("boolean").array if column.hasnans else column.to_numpy(bool)
    elif types.is_integer_dtype(dtype) and not isinstance(dtype, pd.SparseDtype):
        values = _as_integers(column)
    else:
        values = as_doubles(column)
    return pd.Series(values, index=column.index, name=column.name, copy=False)


def _as_integers(column: "pd.Series[Any]") -> Any:
    values = column.to_numpy(np.uint64 if column.dtype.kind == "u" else np.int64, na_value=0)
    if len(values) and values.max() <= np.iinfo(np.int64).max:
        values = values.astype(np.int64)
    return pd.arrays.IntegerArray(values, missing_in(column)) if column.hasnans else values


def widen(values: Any) -> Any:
    """Turns an array of integers into doubles, which neither overflow nor wrap below zero."""
    if isinstance(values, pd.Series):
        is_nullable = values.dtype.kind == "f" and not isinstance(values.dtype, np.dtype)
        if values.dtype.kind in "iu" or is_nullable:
            return pd.Series(as_doubles(values), values.index, name=values.name, copy=False)
    elif type(values) is np.ndarray and values.ndim > 0 and values.dtype.kind in "iu":
        return values.astype(np.float64)
    return values


def missing_in(values: "Value | pd.Series[Any]") -> Mask:
    if isinstance(values, pd.Series):
        return np.asarray(pd.isna(values.array), dtype=bool)
    return functools.reduce(np.logical_or, map(missing_in, values.columns.values()))
