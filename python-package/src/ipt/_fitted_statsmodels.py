"""Reads least squares and Poisson models of statsmodels."""

from typing import Any

import numpy as np
import pandas as pd

from ipt._design_matrix import Column, DesignMatrix
from ipt._fitted import (
    Fitted,
    agreement,
    changed_under_old_names,
    differences,
    locate,
    name_clusters,
    refuse,
    split_intercept,
)
from ipt._frames import as_frame


def read_statsmodels(result: Any, given: pd.DataFrame | None) -> Fitted:
    model = _checked_model(result)
    kind, names = type(model).__name__, [str(name) for name in model.exog_names]
    sources = _sources(model)
    columns = [Column(n, sources.get(j, n), model.exog[:, j]) for j, n in enumerate(names)]
    outcome = Column(str(model.endog_names), "", model.endog)
    formula = getattr(model, "formula", None)

    used = model.data.row_labels
    dropped = getattr(model.data, "missing_row_idx", [])
    places = np.delete(np.arange(len(used) + len(dropped)), dropped)
    own = getattr(model.data, "frame", None)
    if own is not None:
        own = as_frame(pd.DataFrame(own) if isinstance(own, dict | np.ndarray) else own)
    held = own if own is not None else pd.DataFrame(index=used)
    data = held if given is None else given
    if own is None and len(data) == len(used):
        places = np.arange(len(used))
    had_all = own is not None and len(own) == len(used) + len(dropped)
    seen_labels = held.index if had_all else _with_stand_ins(used, places, len(dropped), len(data))
    rows, seen = locate(data, used, seen_labels, places, [outcome, *columns])

    agrees = agreement(data, rows, [outcome, *columns])
    changed = [name for name, is_same in agrees.items() if not is_same]
    if not isinstance(formula, str):
        formula = f"{outcome.name} ~ {' + '.join(names)}"
        changed = changed_under_old_names(data, rows, [outcome, *columns])
    elif had_all and data is not own and held.index[places].equals(used):
        unchecked = held.iloc[places].drop(columns=list(agrees), errors="ignore")
        changed += differences(formula, data, rows, unchecked)

    is_poisson = kind in ("GLM", "Poisson")
    offsets = [getattr(model, name, None) for name in ("offset", "exposure")]
    offset = [np.broadcast_to(part, len(used)) for part in offsets if part is not None]
    is_clustered = result.cov_type.lower().startswith("cluster")
    clusters, own_ids = name_clusters(
        result.cov_kwds["groups"] if is_clustered else None, data, rows
    )
    return Fitted(
        formula,
        data,
        rows,
        seen,
        DesignMatrix(
            model.endog, *split_intercept(columns), offset=np.sum(offset, 0) if offset else None
        ),
        pd.Series(np.asarray(result.params), names),
        residuals=None if is_poisson else result.resid,
        weights=_weights(model),
        is_poisson=is_poisson,
        clusters=clusters,
        own_ids=own_ids,
        changed=changed,
        data_is_lost=given is None and own is None,
    )


def _checked_model(result: Any) -> Any:
    model = getattr(result, "model", result)
    kind = type(model).__name__
    if model is result:
        refuse(f"a statsmodels {kind} on which fit() has not been called")
    if kind not in ("OLS", "WLS", "GLM", "Poisson"):
        refuse(f"a statsmodels {kind} model")
    if kind == "GLM":
        family, link = type(model.family).__name__, type(model.family.link).__name__
        if (family, link.lower()) != ("Poisson", "log"):
            refuse(f"a statsmodels GLM of the {family} family with the {link} link")
    if not hasattr(result, "cov_type") or hasattr(result, "nnz_params"):
        refuse(f"a statsmodels {kind} model that is regularized")
    if hasattr(result, "constraints"):
        refuse(f"a statsmodels {kind} model with constraints")
    if model.endog is None:
        refuse(f"a statsmodels {kind} model whose data was removed")
    if model.data.row_labels is None:
        refuse(f"a statsmodels {kind} model fitted from arrays, whose rows are unknown")
    if kind == "GLM" and np.any(model.freq_weights != 1):
        refuse("a statsmodels GLM with frequency weights")
    return model


def _with_stand_ins(used: "pd.Index[Any]", places: Any, dropped: int, rows: int) -> "pd.Index[Any]":
    """Labels the rows that a model saw, where only the labels of those that it used are left."""
    count = len(used) if rows == len(used) else len(used) + dropped
    return used.take(np.minimum(np.searchsorted(places, np.arange(count)), len(used) - 1))


def _sources(model: Any) -> dict[int, str]:
    """Returns the term behind each column, as patsy or formulaic recorded it."""
    spec = getattr(model.data, "model_spec", None) or getattr(model.data, "design_info", None)
    slices = getattr(spec, "term_name_slices", None) or getattr(spec, "term_slices", {})
    return {j: str(term) for term, span in slices.items() for j in range(span.start, span.stop)}


def _weights(model: Any) -> Any:
    kind = type(model).__name__
    weights = model.weights if kind == "WLS" else model.var_weights if kind == "GLM" else 1
    return None if np.all(weights == 1) else np.broadcast_to(weights, len(model.endog))
