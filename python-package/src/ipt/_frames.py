"""Any eager data frame as a pandas one, without a loss of precision and without pyarrow."""

from typing import Any

import pandas as pd

from ipt._errors import IptError


def as_frame(data: object) -> pd.DataFrame:
    """Returns the data as a pandas frame with text for column names. It must not be changed."""
    if isinstance(data, pd.DataFrame):
        if data.columns.inferred_type == "string":
            return data
        return data.set_axis([str(name) for name in data.columns], axis="columns")
    if data is None:
        raise IptError("`data` is missing. Give a data frame.")
    import narwhals

    frame = narwhals.from_native(data, pass_through=True)
    if not isinstance(frame, narwhals.DataFrame):
        advice = " Call collect() on it." if isinstance(frame, narwhals.LazyFrame) else ""
        raise IptError(f"`data` must be a data frame, but is a {type(data).__name__}.{advice}")
    return pd.DataFrame({name: _as_pandas(frame[name]) for name in frame.columns}, copy=False)


def column_names(data: pd.DataFrame) -> list[str]:
    """Lists the columns, and then the levels of the index that no column hides."""
    names: list[str] = data.columns.tolist()
    levels = [name for name in data.index.names if isinstance(name, str)]
    return names + [name for name in levels if name not in names]


def column_of(data: pd.DataFrame, name: str) -> "pd.Series[Any]":
    if name not in data.columns:
        return pd.Series(data.index.get_level_values(name), index=data.index, name=name)
    column = data[name]
    if column.ndim > 1:
        raise IptError(f"`data` has several columns named `{name}`. Rename them.")
    return column


def as_categorical(column: "pd.Series[Any]") -> "pd.Categorical[Any] | None":
    """Returns a column that has levels of its own with those in their order, and otherwise None."""
    values: Any = column.array
    if isinstance(values, pd.Categorical):
        return values
    if isinstance(column.dtype, pd.ArrowDtype) and str(column.dtype).startswith("dictionary<"):
        return pd.Categorical(values.__arrow_array__().to_pandas())
    return None


def _as_pandas(column: Any) -> Any:
    import narwhals

    dtype = column.dtype
    if dtype == narwhals.Enum:
        return pd.Categorical(column.to_list(), categories=list(dtype.categories))
    if dtype == narwhals.Categorical and column.implementation.is_pyarrow():
        return pd.Categorical(column.to_native().to_pandas())
    if dtype == narwhals.Categorical:
        # polars sorts these as text. Its Enum is the type with an order.
        return pd.Categorical(column.to_list())
    if dtype.is_integer() and dtype not in (narwhals.Int128, narwhals.UInt128):
        # Through floats, which NumPy needs for nulls, large ids would merge.
        values = column.fill_null(0).to_numpy()
        return pd.arrays.IntegerArray(values, column.is_null().to_numpy())
    if dtype.is_float() or dtype in (narwhals.String, narwhals.Boolean, narwhals.Date):
        return column.to_numpy()
    if dtype in (narwhals.Datetime, narwhals.Duration):
        return column.to_numpy()
    return pd.Series(column.to_list(), dtype=object)
