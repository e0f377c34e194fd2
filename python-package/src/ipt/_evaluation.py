"""Evaluates a formula's factors on all rows of the data, and finds where they are missing."""

import builtins
import functools
import inspect
import operator
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ipt._categories import Categories, Dummies, dummies
from ipt._errors import IptError
from ipt._expressions import EVALUATOR, compiled
from ipt._frames import column_names, column_of
from ipt._values import Mask, Value, aligned, as_value, for_formula, missing_in, widen

FUNCTIONS: dict[str, Any] = {
    "C": Categories,
    "I": lambda values: values,
    "abs": np.abs,
    "exp": np.exp,
    "i": dummies,
    "log": np.log,
    "log1p": np.log1p,
    "np": np,
    "offset": lambda values: values,
    "sqrt": np.sqrt,
}

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "Add": operator.add,
    "Sub": operator.sub,
    "Mult": operator.mul,
    "Div": operator.truediv,
    "FloorDiv": operator.floordiv,
    "Mod": operator.mod,
    "Pow": operator.pow,
    "MatMult": operator.matmul,
}
# pandas hides the processor's report of an undefined result in these.
_ARITHMETIC_METHODS = ("div", "divide", "truediv", "rdiv", "rtruediv", "floordiv", "mod", "pow")
# They learn a mean, a spread or knots from their argument, and one NaN would spoil those.
_LEARNING = ("scale", "center", "standardize", "bs", "cr", "cs", "cc")
_CONTRASTS = ("contr", "Treatment", "Sum", "Diff", "Helmert", "Poly")
_LARGEST_INTEGER = 2.0**63


@dataclass(frozen=True)
class Evaluated:
    """A factor on all rows. Where it is NaN but not `missing`, arithmetic left it undefined."""

    value: Value
    missing: Mask
    compared_missing: Mask
    adds_logicals: bool = False


class Variables:
    """The names that a formula can read: the data's columns, then the caller's variables."""

    def __init__(self, data: pd.DataFrame, scope: Mapping[str, Any]) -> None:
        self.index = data.index
        self.columns = frozenset(column_names(data))
        self.passed_over: set[str] = set()
        self._data = data
        self._scope = scope
        self._vectors: dict[str, pd.Series[Any] | None] = {}

    def is_known(self, name: str) -> bool:
        return name in self._scope or hasattr(builtins, name) or _predefined(name) is not None

    def vector(self, name: str) -> "pd.Series[Any] | None":
        """Returns a variable that has a value a row, with the data's index."""
        if name not in self._vectors:
            self._vectors[name] = self._read_vector(name)
        return self._vectors[name]

    def _read_vector(self, name: str) -> "pd.Series[Any] | None":
        if name in self.columns:
            return for_formula(column_of(self._data, name))
        values: Any = self._scope.get(name)
        is_vector = isinstance(values, list) or getattr(values, "ndim", 0) == 1
        if is_vector and len(values) == len(self.index):
            return for_formula(aligned(values, self.index))
        return None

    def other(self, name: str) -> Any:
        """Returns a variable as the caller has it."""
        if name in self._scope and name not in _CONTRASTS:
            return self._scope[name]
        return self.function(name)

    def function(self, name: str) -> Any:
        ours, theirs = _predefined(name), self._scope.get(name)
        if ours is not None:
            home = getattr(theirs, "__module__", None) or ""
            if inspect.isfunction(theirs) and not home.startswith(("formulaic", "patsy")):
                self.passed_over.add(name)
            return ours
        if callable(theirs):
            return theirs
        if hasattr(builtins, name):
            return getattr(builtins, name)
        raise NameError(f"there is no function `{name}`.")

    def evaluate(self, text: str, is_name: bool) -> Evaluated:
        """Evaluates a name or an expression."""
        try:
            if is_name:
                vector = self.vector(text)
                value = as_value(widen(self.other(text) if vector is None else vector), self.index)
                return Evaluated(value, missing_in(value), np.zeros(len(self.index), dtype=bool))
            return self._evaluate_expression(text)
        except Exception as error:
            raise IptError(f"The formula could not be evaluated at `{text}`: {error}") from None

    def _evaluate_expression(self, text: str) -> Evaluated:
        """Falls back on the complete rows for what a NaN defeats, such as np.median(x)."""
        try:
            evaluated = _Evaluator(self, None).run(text)
            if not evaluated.missing.all():
                return evaluated
        except Exception:
            if self._complete(text).all():
                raise
        complete = self._complete(text)
        return _Evaluator(self, complete if complete.any() else None).run(text)

    def _complete(self, text: str) -> Mask:
        complete = np.ones(len(self.index), dtype=bool)
        for vector in map(self.vector, compiled(text).variables):
            if vector is not None:
                complete &= ~missing_in(vector)
        return complete


@functools.cache
def _predefined(name: str) -> Any:
    if name in FUNCTIONS:
        return FUNCTIONS[name]
    from formulaic.transforms import TRANSFORMS

    function = TRANSFORMS.get(name)
    return _skipping_missing(function) if function and name in _LEARNING else function


def _skipping_missing(transform: Callable[..., Any]) -> Callable[..., Any]:
    def skipping(values: Any, *arguments: Any, **options: Any) -> Any:
        numbers = np.asarray(values, dtype=np.float64)
        known = np.isfinite(numbers)
        if numbers.ndim != 1 or known.all():
            return transform(numbers, *arguments, **options)
        result = transform(numbers[known], *arguments, **options)
        columns = as_value(result, pd.RangeIndex(known.sum()))
        gaps = np.where(np.isnan(numbers), np.nan, np.inf)
        spread = columns.map(lambda column: _spread(column, known, gaps))
        return spread.columns[None].to_numpy() if None in spread.columns else spread

    return skipping


def _spread(column: "pd.Series[Any]", known: Mask, gaps: Any) -> "pd.Series[Any]":
    values = gaps.copy()
    values[known] = column.to_numpy()
    return pd.Series(values)


class _Evaluator:
    """Runs a compiled expression, on all rows or on some.

    A NaN can be a missing value, which drops its row, or the result of log(-1), which is an error.
    To tell them apart the expression is run again with each undefined step mended: what is still
    NaN then is missing.
    """

    def __init__(self, variables: Variables, rows: Mask | None) -> None:
        self._variables = variables
        self._rows = rows
        self._index = variables.index if rows is None else variables.index[rows]
        self._compared_missing = np.zeros(len(self._index), dtype=bool)
        self._adds_logicals = False
        self._met_undefined = False
        self._mends = False

    def run(self, text: str) -> Evaluated:
        value = self._run(text)
        missing = missing_in(value)
        if self._met_undefined and missing.any():
            self._mends = True
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                missing = missing & missing_in(self._run(text))
        if self._rows is None:
            return Evaluated(value, missing, self._compared_missing, self._adds_logicals)
        # The other rows will be dropped, so any value can stand in them.
        places = np.maximum(np.cumsum(self._rows) - 1, 0)
        value = value.map(lambda column: column.iloc[places])
        compared = np.zeros(len(places), dtype=bool)
        return Evaluated(value, missing[places] | ~self._rows, compared, self._adds_logicals)

    def _run(self, text: str) -> Value:
        with np.errstate(all="ignore"):
            return as_value(eval(compiled(text).code, {EVALUATOR: self}), self._index)

    widen = staticmethod(widen)

    def variable(self, name: str, as_rows: bool) -> Any:
        is_column = name in self._variables.columns
        value = self._variables.vector(name) if as_rows or is_column else None
        if value is None:
            return self._variables.other(name)
        # A copy, since a user's function may write to its argument.
        return value.copy() if self._rows is None else for_formula(value[self._rows])

    def function(self, name: str) -> Any:
        return self._variables.function(name)

    def from_numpy(self, name: str) -> Any:
        if hasattr(np, name) or "np" not in self._variables.columns:
            return getattr(np, name)
        return getattr(self.variable("np", True), name)

    def compared(self, side: Any) -> Any:
        """Makes a comparison with a missing value false, whatever the column's type."""
        if np.ndim(side) != 1 or len(side) != len(self._index) or not np.any(pd.isna(side)):
            return side
        self._compared_missing |= np.asarray(pd.isna(side))
        return widen(side)

    def operate(self, name: str, left: Any, right: Any) -> Any:
        result = _OPERATORS[name](widen(left), widen(right))
        if name == "Add" and getattr(getattr(result, "dtype", None), "kind", "") == "b":
            self._adds_logicals |= bool((left & right).any())
        if widen(left) is not left or widen(right) is not right:
            exact = _exactly(name, left, right, result)
            result = result if exact is None else exact
        return self._check(result, (left, right))

    def call(self, function: Any, /, *arguments: Any, **options: Any) -> Any:
        reported: list[object] = []
        with np.errstate(invalid="call", call=lambda *report: reported.append(report)):
            result = function(*arguments, **options)
        is_arithmetic = getattr(function, "__name__", "") in _ARITHMETIC_METHODS
        if (
            reported
            or is_arithmetic
            or any(isinstance(f, np.ufunc) for f in (function, *arguments))
        ):
            return self._check(result, (getattr(function, "__self__", None), *arguments))
        return result

    def _check(self, result: Any, operands: tuple[Any, ...]) -> Any:
        """Looks for a NaN in a row where no operand had one."""
        if isinstance(result, Categories | Dummies | Value):
            return result
        if getattr(getattr(result, "dtype", None), "kind", "") != "f":
            return result
        undefined = np.asarray(pd.isna(result))
        if not undefined.any():
            return result
        for operand in operands:
            if isinstance(operand, pd.Series) and isinstance(result, pd.Series):
                same_rows = operand.index.equals(result.index) or not operand.index.is_unique
                operand = operand if same_rows else operand.reindex(result.index)
            if isinstance(operand, float) or getattr(operand, "shape", None) == undefined.shape:
                undefined = undefined & ~np.asarray(pd.isna(operand))
        self._met_undefined |= bool(undefined.any())
        if not self._mends:
            return result
        if isinstance(result, pd.Series):
            return result.mask(undefined, 1.0)
        return np.where(undefined, 1.0, result)


def _exactly(name: str, left: Any, right: Any, in_doubles: Any) -> Any:
    """Repeats an operation on labels in integers, or gives None where they cannot hold it."""
    if name == "Div" or np.any(np.abs(in_doubles) >= _LARGEST_INTEGER):
        return None
    try:
        return _OPERATORS[name](left, right)
    except (ValueError, OverflowError):
        return None
