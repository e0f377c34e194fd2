"""Evaluates a formula on all rows, and expands it on those that the engine finds complete."""

import keyword
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ipt._bridge import Answer, Request
from ipt._columns import as_labels, holds_numbers, put_categories
from ipt._design_matrix import DesignMatrix
from ipt._errors import IptError
from ipt._evaluation import Evaluated, Variables
from ipt._syntax import Factor
from ipt._terms import (
    INTERCEPT,
    Terms,
    Values,
    calls,
    expand,
    factors_of,
    parse,
    variables_of,
    widths,
)
from ipt._values import Mask, missing_in

Factors = Mapping[Factor, Evaluated]

_MINDS_MISSING = re.compile(r"\b(isna|isnull|isnan|isfinite|notna|notnull)\b")


def put_formula(
    request: Request, plan: Answer, data: pd.DataFrame, scope: Mapping[str, Any]
) -> None:
    """Sends the outcome and the model matrix. Names that are no column come from `scope`."""
    variables = Variables(data, scope)
    outcome = _outcome(plan["outcome"][0], variables)
    parts = [plan[part][0] for part in ("endogenous", "instruments") if part in plan]
    first_stage = [_with_attributes(parse(part), variables) for part in parts]
    taken = {*plan["categories"], *plan["numbers"]}
    taken.update(name for f in (outcome, *factors_of(*first_stage)) for name in variables_of(f))
    others = tuple(name for name in data.columns.tolist() if name not in taken)
    written = _with_attributes(parse(plan["regressors"][0], others), variables)
    regressors, offsets = _split_offsets(written, first_stage)

    right = factors_of(written, *first_stage)
    factors = _evaluate(request, variables, outcome, right)
    dropped = request.run("complete_rows")["dropped"]
    kept = np.ones(len(data), dtype=bool)
    kept[dropped] = False
    values = {factor.text: item.value for factor, item in factors.items()}
    if len(dropped):
        rows = np.flatnonzero(kept)
        values = {text: value.map(lambda item: item.iloc[rows]) for text, value in values.items()}

    _check_size(request, [regressors, *first_stage], values)
    has_effects = bool(plan["has_effects"][0])
    stages = [expand(terms, values, regressors, has_effects) for terms in first_stage]
    # A row of a database's summary stands for many.
    real_rows = kept * plan["counts"] if "counts" in plan else kept
    doubts = [*_doubts_of_names(variables), *_doubts_of_expressions(factors, real_rows)]
    if not has_effects:
        doubts += _doubts_of_logicals(regressors, values)
    request.put_texts(("input_warnings",), doubts)
    DesignMatrix(
        values[outcome.text].numbers(),
        "Intercept" if INTERCEPT in regressors else None,
        expand(regressors, values, {}, has_effects),
        stages[0] if stages else None,
        stages[1] if stages else (),
        sum(_offset(text, values) for text in offsets) if offsets else None,
    ).put(request)


def _outcome(text: str, variables: Variables) -> Factor:
    name = text.strip("`")
    if name in variables.columns or re.fullmatch(r"`[^`]+`|[^\W\d][\w.]*", text):
        return _as_attribute(Factor(name, "lookup"), variables)
    parse(f"0 + I({text})")
    return Factor(text, "python")


def _with_attributes(terms: Terms, variables: Variables) -> Terms:
    return {term: tuple(_as_attribute(f, variables) for f in fs) for term, fs in terms.items()}


def _as_attribute(factor: Factor, variables: Variables) -> Factor:
    """Reads other.x as Python does, unless the data has a column of that name."""
    owner, *attributes = factor.text.split(".")
    if factor.kind != "lookup" or not attributes or factor.text in variables.columns:
        return factor
    is_python = all(part.isidentifier() and not keyword.iskeyword(part) for part in attributes)
    has_owner = owner in variables.columns or variables.is_known(owner)
    return Factor(factor.text, "python") if is_python and has_owner else factor


def _split_offsets(terms: Terms, first_stage: list[Terms]) -> tuple[Terms, list[str]]:
    alone = {t: f[0].text for t, f in terms.items() if len(f) == 1 and calls(f[0], "offset")}
    others = {term: factors for term, factors in terms.items() if term not in alone}
    for factor in factors_of(others, *first_stage):
        if calls(factor, "offset"):
            raise IptError(f"`{factor.text}` must be a term of its own, before any bar.")
    return others, list(alone.values())


def _offset(text: str, values: Values) -> Any:
    numbers = values[text].numbers()
    if numbers is None:
        raise IptError(f"`{text}` must be one numeric column. Convert it to numbers.")
    return numbers


def _evaluate(
    request: Request, variables: Variables, outcome: Factor, right: list[Factor]
) -> Factors:
    """Evaluates the factors, and tells the engine what to check and where they are missing."""
    factors = list(dict.fromkeys([outcome, *right]))
    names = dict.fromkeys(name for factor in factors for name in variables_of(factor))
    expected = [name for name in names if name in variables.columns or not variables.is_known(name)]
    request.put_texts(("variables",), expected)
    try:
        for name in names:
            column = variables.vector(name)
            if column is not None and column.dtype == object and not holds_numbers(column):
                put_categories(request, ("text_variables", name), column)
            elif column is not None and column.dtype == "category":
                labels = as_labels(column.cat.categories)
                request.put_texts(("text_variables", name, "labels"), labels)
        evaluated = {f: variables.evaluate(f.text, f.kind == "lookup") for f in factors}
    except ValueError as error:
        # An unknown name or numbers read as text is the likelier cause, and the engine names it.
        request.run("complete_rows")
        if isinstance(error, IptError):
            raise
        raise IptError(f"`{name}` cannot be used in a formula: {error}") from None
    for role, side in (("missing_regressors", right), ("missing_outcome", [outcome])):
        for name, rows in _blame({f: evaluated[f] for f in side}, variables).items():
            request.put_ints((role, name), np.flatnonzero(rows))
    return evaluated


def _blame(factors: Factors, variables: Variables) -> dict[str, Mask]:
    """Lays each missing value to a variable that is missing in its row, or else to the term."""
    blamed: dict[str, Mask] = {}
    for factor, item in factors.items():
        unexplained = item.missing
        if not unexplained.any():
            continue
        for name in variables_of(factor):
            column = variables.vector(name)
            if column is not None:
                blamed[name] = (item.missing & missing_in(column)) | blamed.get(name, False)
                unexplained = unexplained & ~blamed[name]
        blamed[factor.text] = unexplained | blamed.get(factor.text, False)
    return {name: rows for name, rows in blamed.items() if rows.any()}


def _check_size(request: Request, parts: list[Terms], values: Values) -> None:
    sizes = {term: width for terms in parts for term, width in widths(terms, values).items()}
    if any(width > 1 for width in sizes.values()):
        request.put_texts(("term_names",), sizes)
        request.put_doubles(("term_widths",), list(sizes.values()))
        request.run("check_size")


def _doubts_of_names(variables: Variables) -> Iterator[str]:
    for name in sorted(variables.passed_over):
        yield (
            f"`{name}` is the formula's own function, not the one of yours with that name. "
            "Rename yours to use it."
        )


def _doubts_of_expressions(factors: Factors, real_rows: Any) -> Iterator[str]:
    for factor, item in factors.items():
        if item.adds_logicals:
            yield (
                f'In `{factor.text}`, a sum of logicals is their "or", as in statsmodels, so two '
                'true values give 1. Multiply one by 1 to count them, or write | for "or".'
            )
        count = int(real_rows[item.compared_missing].sum()) if factor.kind == "python" else 0
        if count and not _MINDS_MISSING.search(factor.text):
            yield (
                f"`{factor.text}` compares a missing value in {count:,} of the rows used, and "
                "keeps them, as statsmodels does: a missing value is neither equal to, above nor "
                "below another. Remove those rows, or fill the values, to say what is meant."
            )


def _doubts_of_logicals(terms: Terms, values: Values) -> Iterator[str]:
    """Finds where a logical as 0 and 1, formulaic's reading, is another model than patsy's."""
    present = {frozenset(f for f in factors if f.kind != "literal") for factors in terms.values()}
    for term, factors in terms.items():
        for factor in factors if len(factors) > 1 else ():
            value = values.get(factor.text)
            column = None if value is None or value.coding else value.columns.get(None)
            is_logical = column is not None and column.dtype.kind == "b"
            if is_logical and frozenset(factors) - {factor} not in present:
                yield (
                    f"In `{term}`, the logical `{factor.text}` counts as 0 and 1. statsmodels "
                    f"would also give its false rows a coefficient; write C({factor.text}) for "
                    "that, or convert it to numbers."
                )
                break
