"""One part of a formula: its terms, and the columns that they make of evaluated factors."""

import functools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ipt._categories import Categories, Dummies, with_levels
from ipt._columns import as_doubles, factorize, holds_numbers
from ipt._design_matrix import Column
from ipt._errors import IptError
from ipt._expressions import compiled
from ipt._syntax import Factor, read_simple_sum, read_with_formulaic
from ipt._values import Value

Terms = Mapping[str, tuple[Factor, ...]]
Values = Mapping[str, Value]

INTERCEPT = "1"

_TIMES = ("date", "datetime", "datetime64", "timedelta", "timedelta64")


@functools.lru_cache(maxsize=256)
def parse(text: str, dot_columns: tuple[str, ...] = ()) -> Terms:
    """Parses a sum of terms, in which a dot stands for `dot_columns`."""
    try:
        terms = read_simple_sum(text) or read_with_formulaic(text, dot_columns)
        for factor in factors_of(terms):
            variables_of(factor)
    except Exception as error:
        reason = str(error).splitlines()[0] if str(error) else type(error).__name__
        raise IptError(f"The formula does not parse at {text!r}: {reason}") from None
    return terms


def factors_of(*parts: Terms) -> list[Factor]:
    found = (factor for terms in parts for factors in terms.values() for factor in factors)
    return [factor for factor in dict.fromkeys(found) if factor.kind != "literal"]


def variables_of(factor: Factor) -> tuple[str, ...]:
    return (factor.text,) if factor.kind == "lookup" else compiled(factor.text).variables


def calls(factor: Factor, function: str) -> bool:
    return factor.kind == "python" and factor.text.startswith(f"{function}(")


def widths(terms: Terms, values: Values) -> dict[str, float]:
    """Returns the most columns that each term can make."""
    return {
        term: math.prod(_width(f.text, values[f.text]) for f in factors if f.kind != "literal")
        for term, factors in terms.items()
    }


def _width(text: str, value: Value) -> float:
    try:
        return _count_columns(text, value)
    except TypeError:
        raise IptError(f"`{text}` must hold one value a row, not lists.") from None


def _count_columns(text: str, value: Value) -> float:
    if isinstance(value.coding, Dummies):
        keys = ("first", "second") if value.coding.crosses(value.columns) else ("first",)
        codes = pd.DataFrame({key: factorize(value.columns[key])[0] for key in keys})
        return len(codes.drop_duplicates())
    column = value.columns.get(None)
    if column is None:
        return len(value.columns)
    if not isinstance(value.coding, Categories):
        if holds_numbers(column):
            return 1
        if pd.api.types.infer_dtype(column) in _TIMES:
            raise IptError(
                f"`{text}` holds dates or times. Convert it to numbers, or write "
                f"C({text}) if categories are meant."
            )
    return len(factorize(column)[1])


def expand(terms: Terms, values: Values, after: Terms, has_effects: bool) -> list[Column]:
    """Returns the terms' columns but the intercept, coded as if they followed those in `after`."""
    own = {term: factors for term, factors in terms.items() if term != INTERCEPT}
    plain = [_as_one_column(factors, values) for factors in own.values()]
    columns = [column for column in plain if column is not None]
    if len(columns) == len(own):
        return columns
    whole = {term: factors for term, factors in after.items() if term not in own}
    whole.update(own if after else terms)
    try:
        with np.errstate(all="ignore"):
            columns = _expand_with_formulaic(whole, values, has_effects)
    except Exception as error:
        raise IptError(f"The formula could not be evaluated: {error}") from None
    return [column for column in columns if column.source in own]


def _as_one_column(factors: tuple[Factor, ...], values: Values) -> Column | None:
    """Reads a term that is one numeric column, which formulaic takes far longer to do."""
    text = factors[0].text
    numbers = values[text].numbers() if len(factors) == 1 and text in values else None
    return None if numbers is None else Column(text, text, numbers)


def _expand_with_formulaic(terms: Terms, values: Values, has_effects: bool) -> list[Column]:
    from formulaic import Formula
    from formulaic.parser.types import Factor as Part
    from formulaic.parser.types import Term

    # As in fixest, an i() on its own leaves out a level once something else spans the constant.
    alone = [f[0].text for f in terms.values() if len(f) == 1 and calls(f[0], "i")]
    with_reference = alone if INTERCEPT in terms or has_effects else alone[1:]
    context = {
        factor.text: _for_formulaic(values[factor.text], factor.text in with_reference)
        for factor in factors_of(terms)
    }
    looked_up = [
        Term([Part(f.text, eval_method=f.kind.replace("python", "lookup")) for f in factors])
        for factors in terms.values()
    ]
    rows = len(next(iter(next(iter(values.values())).columns.values())))
    matrix = Formula(looked_up, _ordering="none").get_model_matrix(
        pd.DataFrame(index=pd.RangeIndex(rows)), context=context, output="numpy", na_action="ignore"
    )
    numbers, spec = np.asarray(matrix, dtype=np.float64), matrix.model_spec
    names, columns = spec.column_names, []
    for term, places in zip(terms, spec.term_indices.values(), strict=True):
        if not places:
            raise ValueError(f"`{term}` has only one category in the rows used. Leave it out.")
        columns += [Column(names[j], term, numbers[:, j]) for j in places]
    return columns


def _for_formulaic(value: Value, needs_reference: bool) -> Any:
    from formulaic.materializers import FactorValues

    coding = value.coding
    if isinstance(coding, Categories):
        return coding.for_formulaic(value.columns[None])
    if isinstance(coding, Dummies):
        dummies = coding.expand(value.columns, needs_reference)
        return FactorValues(dummies, kind="numerical", format="{field}")
    columns = {
        key: as_doubles(column) if holds_numbers(column) else pd.Series(with_levels(column))
        for key, column in value.columns.items()
    }
    plain = columns.get(None, columns)
    return plain if coding is None else FactorValues(plain, metadata=coding)
