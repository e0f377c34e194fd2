"""Reads least squares, instrumented and Poisson models of pyfixest."""

import copy
import re
import warnings
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from ipt._design_matrix import Column, DesignMatrix
from ipt._errors import IptError
from ipt._fitted import Fitted, Rows, differences, refuse, require_length, split_intercept
from ipt._frames import as_frame, column_names

_PLAIN_EFFECT = re.compile(r"\w+(\^\w+)*")
_SAME_COLUMN = 1e-4


def read_pyfixest(model: Any, given: pd.DataFrame | None) -> Fitted:
    _check_kind(model)
    own = getattr(model, "_data", None)
    left_out = np.array([*model._na_index, *model.na_index], dtype=np.intp)
    count = model._N_rows + len(left_out)
    used = np.delete(np.arange(count), left_out)
    if given is not None:
        data, seen = given, _split_rows(model, given)
        require_length(len(seen), count)
        rows = seen[used]
        sample = data.iloc[seen].reset_index(drop=True)
    elif own is not None:
        # It keeps the rows that it used. The others get stand-ins, so that rows keep their numbers.
        stand_ins = np.minimum(np.searchsorted(used, np.arange(count)), len(used) - 1)
        data = as_frame(own.iloc[stand_ins].reset_index(drop=True))
        rows, seen, sample = used, used, own
    else:
        _data_not_found()

    is_poisson = type(model).__name__ == "Fepois"
    effects, own_ids = _effects(model, data)
    is_checkable = given is not None and own is not None
    return Fitted(
        model._fml,
        data,
        rows,
        seen,
        _matrix(model, sample, used),
        model.coef(),
        residuals=model.resid() if hasattr(model, "_u_hat") and not is_poisson else None,
        weights=model._weights_df,
        tolerance=max(model._fixef_tol, getattr(model, "tol", 0)),
        is_poisson=is_poisson,
        effects=effects,
        clusters=model._clustervar or () if model._is_clustered else (),
        own_ids=own_ids,
        changed=differences(model._fml, data, rows, as_frame(own)) if is_checkable else (),
    )


def _check_kind(model: Any) -> None:
    kind = type(model).__name__
    if kind not in ("Feols", "Feiv", "Fepois"):
        refuse(f"a pyfixest {kind} model")
    if model._method == "did2s":
        refuse("a pyfixest did2s model")
    if model._has_weights and model._weights_type == "fweights":
        refuse("a pyfixest model with frequency weights")
    if not hasattr(model, "_model_spec"):
        refuse("a model of an old version of pyfixest")


def _split_rows(model: Any, data: pd.DataFrame) -> Rows:
    """Finds the rows of one model of a split sample."""
    if model._sample_split_var not in data:
        return np.arange(len(data))
    column, value = data[model._sample_split_var], model._sample_split_value
    is_whole = type(value).__module__.startswith("pyfixest")
    return np.flatnonzero(column.notna() if is_whole else column.isin([value]))


def _effects(model: Any, data: pd.DataFrame) -> tuple[list[str], dict[str, Any]]:
    """Names the effects by the data's columns, and takes the model's codes for any other."""
    if not model._has_fixef:
        return [], {}
    written = [effect.strip() for effect in model._fixef.split("+")]
    names = set(column_names(data))
    if all(_PLAIN_EFFECT.fullmatch(e) and names.issuperset(e.split("^")) for e in written):
        return written, {}
    codes = np.asarray(model._fe)
    if len(written) != codes.shape[1]:
        written = [f"effect {j + 1}" for j in range(codes.shape[1])]
    own = {name.replace("`", ""): codes[:, j] for j, name in enumerate(written)}
    return [f"`{name}`" for name in own], own


def _matrix(model: Any, sample: pd.DataFrame, used: Rows) -> DesignMatrix:
    spec = model._model_spec
    is_lean = not hasattr(model, "_Y_untransformed")
    if is_lean:
        outcome = _rebuilt(model, spec.second_stage.lhs, sample, used)[model._depvar]
    else:
        outcome = model._Y_untransformed.loc[used].iloc[:, 0]
    regressors = _columns(model, spec.second_stage.rhs, model._coefnames, "_Xd", sample, used)
    offset = None if getattr(model, "_offset_df", None) is None else np.ravel(model._offset_df)
    if not model._is_iv:
        return DesignMatrix(outcome, *split_intercept(regressors), offset=offset)
    excluded = [name for name in model._coefnames_z if name not in model._coefnames]
    return DesignMatrix(
        outcome,
        *split_intercept([column for column in regressors if column.name in model._coefnames_z]),
        [column for column in regressors if column.name not in model._coefnames_z],
        _columns(model, spec.first_stage.rhs, excluded, "_Zd", sample, used),
    )


def _columns(
    model: Any, spec: Any, names: list[str], attribute: str, sample: pd.DataFrame, used: Rows
) -> list[Column]:
    """Returns the model's columns, as they were before it took the effects out where possible.

    pyfixest keeps only what the effects leave of each. That gives the same fit, but hides which
    rows were treated. So a column is rebuilt from the data, and used if it leaves the same.
    """
    sources = {
        spec.column_names[j]: str(term) for term, at in spec.term_indices.items() for j in at
    }
    if not hasattr(model, "_Y_untransformed"):
        held = _rebuilt(model, spec, sample, used)
    elif type(model).__name__ == "Fepois":
        held = pd.DataFrame(model._X / np.sqrt(model._weights), columns=names)
    else:
        held = getattr(model, attribute)
    values = {name: held[name].to_numpy(np.float64) for name in names}
    if model._has_fixef and hasattr(model, "_Y_untransformed") and names:
        values.update(_with_effects(model, spec, values, sample, used))
    return [Column(name, sources.get(name, name), values[name]) for name in names]


def _with_effects(
    model: Any, spec: Any, held: dict[str, Any], sample: pd.DataFrame, used: Rows
) -> dict[str, Any]:
    from pyfixest.estimation import demean

    own = getattr(model, "_data", pd.DataFrame())
    known = {name: own[name].to_numpy(np.float64) for name in held if name in own.columns}
    # The user's own functions and variables are left alone: they may have changed, or cost time.
    theirs = set(model._context or ()) - set(sample.columns) - {"np"}
    terms = [
        term
        for term, places in spec.term_indices.items()
        if any(spec.column_names[j] in held.keys() - known.keys() for j in places)
        and theirs.isdisjoint(re.findall(r"\w+", str(term)))
    ]
    try:
        rebuilt = _rebuilt(model, spec.subset(terms), sample, used) if terms else pd.DataFrame()
    except IptError:
        return known
    names = [name for name in held if name in rebuilt and np.isfinite(rebuilt[name]).all()]
    if not names:
        return known
    weights = np.ravel(model._weights).astype(np.float64)
    candidates = rebuilt[names].to_numpy(np.float64)
    left, _ = demean(candidates, np.asarray(model._fe).astype(np.uint64), weights)
    for j, name in enumerate(names):
        gap, size = (weights @ column**2 for column in (left[:, j] - held[name], held[name]))
        if gap <= _SAME_COLUMN**2 * size:
            known[name] = candidates[:, j]
    return known


def _rebuilt(model: Any, spec: Any, sample: pd.DataFrame, used: Rows) -> pd.DataFrame:
    """Builds columns by the model's own recipe, which holds its levels, knots and scales."""
    from pyfixest.estimation.formula.factor_interaction import factor_interaction

    context = {"i": factor_interaction, **(model._context or {})}
    # i() records its levels without the reference, and then cannot find that among them.
    states = copy.deepcopy(spec.encoder_state)
    for text, (_, state) in states.items():
        for inner in state.values() if text.startswith("i(") else ():
            inner.pop("levels", None)
    spec = spec.update(encoder_state=states, na_action="ignore")
    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            matrix = spec.get_model_matrix(sample.reset_index(drop=True), context=context)
            return pd.DataFrame(matrix).set_axis(sample.index).loc[used]
    except Exception as error:
        raise IptError(
            f"The model was fitted with lean=True and keeps no columns, and `data` does not give "
            f"them ({str(error).splitlines()[0]}). Fit it again without `lean`."
        ) from None


def _data_not_found() -> NoReturn:
    raise IptError("The fitted model's data could not be found. Give it as `data`.")
