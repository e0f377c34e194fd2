"""A model that the user has fitted: its own columns and rows, and what the engine checks."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np
import numpy.typing as npt
import pandas as pd

from ipt._bridge import Request, call_engine
from ipt._columns import as_doubles, factorize, holds_numbers, put_categories, put_data
from ipt._design_matrix import Column, DesignMatrix
from ipt._errors import IptError
from ipt._frames import column_names, column_of

Rows = npt.NDArray[np.intp]

_NUMPY_CALL = re.compile(r"np\.(\w+)\((\w+)\)")
_INTERCEPTS = ("Intercept", "const", "constant")
_FIRST_ROWS = 1000


@dataclass(frozen=True)
class Fitted:
    """A model on `rows` of `data`, which are among those that it had `seen` before dropping any.

    Its columns are on those rows, in that order. `own_ids` holds the effects and clusters that are
    no column of the data, and `changed` names the columns in which the data contradicts the model.
    """

    formula: str
    data: pd.DataFrame
    rows: Rows
    seen: Rows
    matrix: DesignMatrix
    coefficients: "pd.Series[float]"
    residuals: npt.ArrayLike | None = None
    weights: npt.ArrayLike | None = None
    tolerance: float | None = None
    is_poisson: bool = False
    effects: Sequence[str] = ()
    clusters: Sequence[str] = ()
    own_ids: Mapping[str, Any] = field(default_factory=dict)
    changed: Sequence[str] = ()
    data_is_lost: bool = False

    def put(self, request: Request) -> None:
        request.put_ints(("fitted", "rows"), self.rows)
        request.put_ints(("fitted", "seen"), self.seen)
        request.put_texts(("fitted", "names"), self.coefficients.index)
        request.put_texts(("fitted", "family"), ["poisson" if self.is_poisson else "gaussian"])
        for name in ("effects", "clusters", "changed"):
            request.put_texts(("fitted", name), getattr(self, name))
        for name in ("coefficients", "residuals", "weights", "tolerance"):
            if getattr(self, name) is not None:
                request.put_doubles(("fitted", name), np.ravel(getattr(self, name)))
        request.put_argument(("fitted", "data_is_lost"), self.data_is_lost or None)
        for name, ids in self.own_ids.items():
            put_categories(request, ("fitted", "categories", name), pd.Series(ids))
        put_data(request, self.data)
        if len(self.rows) < len(self.seen):
            self._put_missing(request)
        self.matrix.put(request)

    def _put_missing(self, request: Request) -> None:
        """Tells the engine which variables are missing, so that a note can say why rows went."""
        outcome, _, others = self.formula.partition("~")
        for role, text in (("missing_outcome", outcome), ("missing_regressors", others)):
            for name in columns_named_in(text, self.data):
                missing = np.flatnonzero(pd.isna(column_of(self.data, name).array))
                request.put_ints((role, name), missing)


def refuse(kind: str) -> NoReturn:
    call_engine("refuse_model", {}, kind=kind)
    raise AssertionError("the engine answers refuse_model with an error")


def columns_named_in(formula: str, data: pd.DataFrame) -> list[str]:
    names = column_names(data)
    words = re.findall(r"`([^`]+)`|Q\(.(.+?).\)|(?<![\w.])(\w+)(?![\w(])", formula)
    return [word for word in dict.fromkeys(map("".join, words)) if names.count(word) == 1]


def require_length(found: int, expected: int) -> None:
    if found != expected:
        raise IptError(
            f"`data` has {found:,} rows for a model that was fitted on {expected:,}. The data has "
            "changed since the fit, or is not the model's. Give the model's own, or leave it out."
        )


def locate(
    data: pd.DataFrame,
    used: "pd.Index[Any]",
    seen: "pd.Index[Any]",
    places: Rows,
    columns: Sequence[Column],
) -> tuple[Rows, Rows]:
    """Finds a model's rows by their labels, or else by their `places` among those that it saw.

    Labels that were reset can name other rows, which the model's `columns` then show.
    """

    def fits(rows: Rows) -> bool:
        return set(agreement(data, rows, columns).values()) == {True}

    if data.index.is_unique and used.is_unique and data.index.nlevels == used.nlevels:
        rows = data.index.get_indexer(used)
        if len(data) != len(seen) or np.array_equal(rows, places):
            return rows, data.index.get_indexer(seen)
        if (rows >= 0).all() and (fits(rows) or not fits(places)):
            return rows, data.index.get_indexer(seen)
    require_length(len(data), len(seen))
    return places, np.arange(len(data))


def split_intercept(columns: Sequence[Column]) -> tuple[str | None, list[Column]]:
    """Takes out the column of ones, under whatever name."""
    ones = [column for column in columns if np.all(np.asarray(column.values) == 1)]
    ones.sort(key=lambda column: column.name not in _INTERCEPTS)
    others = [column for column in columns if not ones or column is not ones[0]]
    return (ones[0].name if ones else None), others


def agreement(data: pd.DataFrame, rows: Rows, columns: Iterable[Column]) -> dict[str, bool]:
    """Compares the data with each of a model's columns that is one of its own, or np.f() of one."""
    names, agrees = column_names(data), {}
    for column in columns if (rows >= 0).all() else ():
        call = None if column.name in names else _NUMPY_CALL.fullmatch(column.name)
        name, function = (
            (call[2], getattr(np, call[1], None)) if call else (column.name, np.positive)
        )
        if names.count(name) == 1 and isinstance(function, np.ufunc):
            given = column_of(data, name)
            if holds_numbers(given):
                with np.errstate(all="ignore"):
                    values = function(as_doubles(given)[rows])
                # The model may have computed in a narrow type, such as float16 for int8.
                is_narrow = call is not None and getattr(given.dtype, "itemsize", 8) < 8
                agrees[name] = _are_close(values, column.values, 1e-2 if is_narrow else 1e-6)
    return agrees


def changed_under_old_names(data: pd.DataFrame, rows: Rows, columns: Sequence[Column]) -> list[str]:
    """Without a formula, np.log(data.x) is still called x. One column in the same order will do."""
    agrees = agreement(data, rows, columns)
    if any(agrees.values()):
        return []
    for column in (column for column in columns if column.name in agrees):
        order = np.argsort(as_doubles(column_of(data, column.name))[rows])
        steps = np.diff(np.asarray(column.values, dtype=np.float64)[order])
        if (steps >= 0).all() and steps.any():
            return []
    return list(agrees)


def _are_close(first: Any, second: Any, tolerance: float) -> bool:
    return np.array_equal(first, second) or np.allclose(first, second, rtol=tolerance, atol=0)


def differences(formula: str, data: pd.DataFrame, rows: Rows, own: pd.DataFrame) -> list[str]:
    """Names the formula's columns in which the data differs from the model's copy of its rows."""
    shared = [n for n in columns_named_in(formula, own) if column_names(data).count(n) == 1]
    return [
        name
        for name in (shared if (rows >= 0).all() else ())
        if not _are_same(column_of(data, name).iloc[rows], column_of(own, name))
    ]


def _are_same(first: "pd.Series[Any]", second: "pd.Series[Any]") -> bool:
    if holds_numbers(first) and holds_numbers(second):
        left, right = (np.nan_to_num(as_doubles(side)) for side in (first, second))
        return _are_close(left, right, 1e-6)
    return _same_groups(first, second)


def _same_groups(first: "pd.Series[Any]", second: "pd.Series[Any]") -> bool:
    try:
        return np.array_equal(factorize(first)[0], factorize(second)[0])
    except (TypeError, ValueError, NotImplementedError):
        return False


def name_clusters(groups: Any, data: pd.DataFrame, rows: Rows) -> tuple[list[str], dict[str, Any]]:
    """Names clusters that a model holds as values: by the column that has them, if there is one."""
    if groups is None or (rows < 0).any():
        return [], {}
    available = column_names(data)
    names, own = [], {}
    for j, (label, ids) in enumerate(pd.DataFrame(groups).items()):
        likely = sorted(available, key=lambda name: name != label)
        columns = ((n, column_of(data, n)) for n in likely if available.count(n) == 1)
        name = next((n for n, column in columns if _holds(column, rows, ids)), None)
        if name is None:
            name = label if isinstance(label, str) else "groups" + str(j + 1) * (j > 0)
            name += " (the model's)" if name in available else ""
            own[name] = ids
        names.append(name)
    return names, own


def _holds(column: "pd.Series[Any]", rows: Rows, ids: "pd.Series[Any]") -> bool:
    starts_alike = _same_groups(column.iloc[rows[:_FIRST_ROWS]], ids.iloc[:_FIRST_ROWS])
    return starts_alike and _same_groups(column.iloc[rows], ids)
