"""Square matrices and condensed vectors, in the forms that the engine takes."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ipt._bridge import Path, Request
from ipt._columns import as_labels, holds_numbers
from ipt._designs import Design, dyadic


def put_matrices(request: Request, matrices: Collection[tuple[Any, object]]) -> None:
    """Sends matrices, each after its name."""
    request.put_texts(("matrix_names",), [name for name, _ in matrices])
    for index, (_, matrix) in enumerate(matrices):
        _put_matrix(request, ("matrices", str(index)), matrix)


def _put_matrix(request: Request, path: Path, matrix: object) -> None:
    values = _as_numbers(matrix)
    if isinstance(values, str):
        request.put_texts((*path, "found"), [values])
        return
    request.put_doubles((*path, "values"), values.ravel())
    request.put_ints((*path, "shape"), values.shape)
    axes: Any = matrix.axes if isinstance(matrix, pd.DataFrame) else [_ids(matrix), ()]
    for name, axis in zip(("row_labels", "column_labels"), axes, strict=True):
        labels = ["" if pd.isna(label) is True else label for label in axis]
        request.put_texts((*path, name), as_labels(labels))


def _as_numbers(matrix: Any) -> npt.NDArray[np.float64] | str:
    """Returns the values with NaN for a missing one, or says what stands in their place."""
    if hasattr(matrix, "toarray"):
        matrix = matrix.toarray()
    try:
        values = np.asarray(matrix.data if _ids(matrix) else matrix)
    except ValueError:
        return "rows of different lengths"
    if values.dtype == object and holds_numbers(pd.Series(values.ravel(), dtype=object)):
        values = np.where(pd.isna(values), np.nan, values)
    elif values.dtype.kind not in "biuf":
        return "values that are not real numbers"
    try:
        values = values.astype(np.float64, copy=False)
    except OverflowError:
        return "numbers too large to compute with"
    return np.where(matrix.mask, np.nan, values) if np.ma.isMaskedArray(matrix) else values


def _ids(matrix: object) -> tuple[object, ...]:
    """Returns the labels of a scikit-bio matrix, and none for anything else."""
    ids = getattr(matrix, "ids", None)
    return ids if isinstance(ids, tuple) else ()


def as_edge_list(matrices: Mapping[Any, object], design: object) -> tuple[pd.DataFrame, Design]:
    """Returns the frame of pairs and the design that stand for a dict of matrices."""
    with Request({}, has_design=design is not None) as request:
        put_matrices(request, matrices.items())
        pairs = request.run("pairs")
    ends = {
        name: pd.Categorical.from_codes(pairs[end], pairs["labels"])
        for name, end in zip(pairs["ids"], ("from", "to"), strict=True)
    }
    frame = pd.DataFrame({**ends, **pairs["columns"]}, copy=False)
    return frame, dyadic(pairs["ids"][0], pairs["ids"][1], directed=bool(pairs["directed"][0]))
