"""Reads two-stage least squares of linearmodels."""

from typing import Any

import numpy as np
import pandas as pd

from ipt._design_matrix import Column, DesignMatrix
from ipt._fitted import (
    Fitted,
    agreement,
    changed_under_old_names,
    locate,
    name_clusters,
    refuse,
    split_intercept,
)


def read_linearmodels(result: Any, given: pd.DataFrame | None) -> Fitted:
    model = getattr(result, "model", result)
    kind = type(model).__name__
    if model is result:
        refuse(f"a linearmodels {kind} on which fit() has not been called")
    if kind != "IV2SLS":
        refuse(f"a linearmodels {kind} model")
    (outcome,), exogenous, endogenous, instruments = (
        [_column(str(name), part.ndarray[:, j]) for j, name in enumerate(part.cols)]
        for part in (model.dependent, model.exog, model.endog, model.instruments)
    )
    columns = [outcome, *exogenous, *endogenous, *instruments]
    labels, places = model._original_index, np.flatnonzero(~model._drop_locs)
    data = pd.DataFrame(index=labels) if given is None else given
    rows, seen = locate(data, labels[places], labels, places, columns)

    agrees = agreement(data, rows, columns)
    changed = [name for name, is_same in agrees.items() if not is_same]
    formula = getattr(model, "formula", None)
    if not formula:
        left, middle, right = (
            " + ".join(column.name for column in part) or "0"
            for part in (exogenous, endogenous, instruments)
        )
        formula = f"{outcome.name} ~ {left}" + (f" | {middle} ~ {right}" if endogenous else "")
        changed = changed_under_old_names(data, rows, columns)

    weights = model.weights.ndarray.ravel()
    clusters, own_ids = name_clusters(result.cov_config.get("clusters"), data, rows)
    return Fitted(
        formula,
        data,
        rows,
        seen,
        DesignMatrix(outcome.values, *split_intercept(exogenous), endogenous or None, instruments),
        result.params,
        residuals=result.resids,
        weights=None if np.all(weights == 1) else weights,
        clusters=clusters,
        own_ids=own_ids,
        changed=changed,
        data_is_lost=given is None,
    )


def _column(name: str, values: Any) -> Column:
    """linearmodels keeps no terms, so a dummy's is read from its name."""
    factors = [part.partition("[")[0] if part.endswith("]") else part for part in name.split(":")]
    return Column(name, ":".join(factors), values)
