"""Chooses the reader for a fitted model, and refuses any other object by name."""

from typing import Any

from ipt._fitted import Fitted, refuse
from ipt._fitted_linearmodels import read_linearmodels
from ipt._fitted_pyfixest import read_pyfixest
from ipt._fitted_statsmodels import read_statsmodels
from ipt._frames import as_frame

_READERS = {
    "linearmodels": read_linearmodels,
    "pyfixest": read_pyfixest,
    "statsmodels": read_statsmodels,
}


def read_fitted(model: Any, data: object) -> Fitted:
    reader = _READERS.get(type(model).__module__.partition(".")[0])
    if reader is None:
        refuse(f"of type {type(model).__name__}")
    return reader(model, None if data is None else as_frame(data))
