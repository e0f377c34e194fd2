"""The data's columns, other than the model matrix, in the forms that the engine takes."""

import datetime
import decimal
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd
from pandas.api import types

from ipt._bridge import Answer, Path, Request, as_float
from ipt._errors import IptError
from ipt._frames import as_categorical, column_names, column_of
from ipt._frames import as_frame as as_frame

_NUMBERS = (numbers.Real, decimal.Decimal, np.bool_)


def as_labels(values: Iterable[object]) -> list[str]:
    """Writes ids as text, with whole numbers in full and dates in ISO form."""
    return [_label(value) for value in values]


def _label(value: object) -> str:
    if isinstance(value, str):
        return value
    if type(value) is int:
        return str(value)
    if isinstance(value, bytes):
        return value.decode(errors="surrogateescape")
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def holds_numbers(column: "pd.Series[Any]") -> bool:
    if column.dtype == object:
        return all(isinstance(value, _NUMBERS) for value in column.dropna())
    is_real = types.is_numeric_dtype(column.dtype) and not types.is_complex_dtype(column.dtype)
    return is_real or types.is_bool_dtype(column.dtype)


def as_doubles(column: "pd.Series[Any]") -> npt.NDArray[np.float64]:
    if isinstance(column.dtype, np.dtype) and column.dtype != object:
        return np.asarray(column, dtype=np.float64)
    if column.dtype == object or column.dtype.type is decimal.Decimal:
        return np.array([np.nan if pd.isna(value) else as_float(value) for value in column])
    return column.to_numpy(dtype=np.float64, na_value=np.nan)


def factorize(column: "pd.Series[Any]") -> tuple[Any, Any]:
    """Returns each row's code, -1 where it is missing, and the distinct values."""
    if column.dtype != object and getattr(column.dtype, "storage", "") != "python":
        return pd.factorize(column)
    # pandas 2 merges texts that hold undecodable or zero bytes, unless a None is among them.
    codes, distinct = pd.factorize(np.append(column.to_numpy(dtype=object), np.array([None])))
    return codes[:-1], distinct


def put_categories(request: Request, path: Path, column: "pd.Series[Any]") -> None:
    levels = as_categorical(column)
    if levels is not None:
        request.put_argument((*path, "own_order"), True)
    try:
        codes, distinct = factorize(column) if levels is None else (levels.codes, levels.categories)
    except (TypeError, ValueError, NotImplementedError):
        raise IptError(f"The column `{path[1]}` must hold one id a row, not lists.") from None
    request.put_ints((*path, "codes"), codes)
    request.put_texts((*path, "labels"), as_labels(distinct.tolist()))


def _put_numbers(request: Request, name: str, column: "pd.Series[Any]") -> None:
    """Sends a column as numbers if it has them, and otherwise as categories."""
    kind = types.infer_dtype(column)
    if kind in ("date", "datetime", "datetime64"):
        column = pd.to_datetime(column, utc=True)
        column = column - column.min()
    if column.dtype.kind == "m":
        column = column.dt.total_seconds()
    if holds_numbers(column):
        request.put_doubles(("numbers", name), as_doubles(column))
    else:
        put_categories(request, ("categories", name), column)


def put_data(request: Request, data: pd.DataFrame, has_powers: bool = False) -> Answer:
    """Describes the data, and sends the columns that the engine then asks for. Returns its plan."""
    names = column_names(data)
    request.put_texts(("data", "names"), names)
    if has_powers:
        numeric = [names.count(n) > 1 or holds_numbers(column_of(data, n)) for n in names]
        request.put_argument(("data", "numeric"), numeric)
    request.put_doubles(("data", "rows"), [len(data)])
    plan = request.run("plan")
    for name in plan["categories"]:
        put_categories(request, ("categories", name), column_of(data, name))
    for name in plan["numbers"]:
        _put_numbers(request, name, column_of(data, name))
    return plan
