"""The one result class. It holds plain values, so it survives pickle."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ipt._bridge import Answer, call_engine
from ipt._errors import IptError
from ipt._maketables import MaketablesPlugin
from ipt._plots import draw

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Contrast = Mapping[str, float] | Mapping[str, Mapping[str, float]]

_SENT_BACK = (
    *("format_version", "curves", "conf_level", "nulls", "text", "formula", "fixed_effects"),
    *("regression", "event", "tidy", "glance"),
)


class Result(MaketablesPlugin):
    """What every test returns. Print it, or take it apart with the methods below.

    >>> import ipt
    >>> trade = ipt.simulate_data("gravity", seed=1)
    >>> design = ipt.dyadic("exporter", "importer")
    >>> fit = ipt.invariant_test("log_trade ~ log_distance", trade, design, seed=1)
    >>> fit.confint(level=0.9).shape
    (1, 2)
    """

    __module__ = "ipt"

    def __init__(self, answer: Answer) -> None:
        self._stored = answer

    @property
    def notes(self) -> list[str]:
        """What you should know about this result, as sentences."""
        return list(self._stored["notes"])

    @property
    def generators(self) -> list[npt.NDArray[np.int32]] | None:
        """The permutations that generate the group of `invariant_test`; None for other tests.

        Entry r is the row whose outcome moves to row r, counted from 0, or -1 for an unused row.
        """
        stored = self._stored.get("generators")
        return None if stored is None else [rows.copy() for rows in stored.values()]

    @property
    def clusters(self) -> pd.DataFrame | None:
        """Each cluster's own estimate, from `placebo_test`; None for other tests."""
        stored = self._stored.get("clusters")
        return None if stored is None else pd.DataFrame(stored)

    @property
    def format_version(self) -> int:
        """The version of the layout in which this result is stored."""
        return int(self._stored["format_version"][0])

    @property
    def conf_level(self) -> float:
        """The level of the intervals that are printed."""
        return float(self._stored["conf_level"][0])

    @property
    def nobs(self) -> int:
        """The number of complete rows."""
        return int(self._stored["glance"]["nobs"][0])

    def tidy(self, conf_level: float | None = None, *, conf_int: bool = True) -> pd.DataFrame:
        """Returns a row for each term, with intervals at the test's level or at another.

        The intervals are always there; `conf_int` is accepted for programs that pass it.
        """
        table = pd.DataFrame(self._stored["tidy"])
        is_own = isinstance(conf_level, float) and conf_level == self.conf_level
        if conf_level is not None and not is_own:
            answer = self._ask("confint", {"level": conf_level})
            table["conf_low"], table["conf_high"] = answer["low"], answer["high"]
            if "conf_set" in table:
                table["conf_set"] = answer["set"]
        return table

    def glance(self) -> pd.DataFrame:
        """Returns one row that describes the test."""
        return pd.DataFrame(self._stored["glance"])

    def coef(self) -> "pd.Series[float]":
        """Returns the estimates of the tested terms."""
        table = self._stored["tidy"]
        return pd.Series(table["estimate"].copy(), index=table["term"], name="estimate")

    def confint(
        self, level: float | None = None, parm: str | Sequence[str] | None = None
    ) -> pd.DataFrame:
        """Returns intervals at any level, for all terms or those in `parm`, without a refit."""
        level = self.conf_level if level is None else level
        answer = self._ask("confint", {"level": level, "parm": parm})
        ends = {"conf_low": answer["low"], "conf_high": answer["high"]}
        return pd.DataFrame(ends, index=self._terms(answer))

    def vcov(self) -> pd.DataFrame:
        """Returns the covariance matrix of the coefficients, where the test has one."""
        if "vcov" not in self._stored:
            raise IptError("This test has no covariance matrix. robust_test gives one.")
        names, values = self._stored["vcov"]["names"], self._stored["vcov"]["values"]
        return pd.DataFrame(values.reshape(len(names), -1).copy(), index=names, columns=names)

    def summary(self) -> str:
        """Returns the printed result with every column."""
        return Printed(self._stored["summary"][0])

    def plot(
        self,
        type: str = "estimates",
        term: str | Sequence[str] | None = None,
        ax: "Axes | None" = None,
    ) -> "Figure":
        """Draws the result with matplotlib, and returns the figure.

        Args:
            type: "estimates" with their intervals, "p_values" at every null, or the observed
                "cells" of `invariant_test`, with the kept ones marked. The estimates of an event
                study, or of `i()` over numbers, run along that axis; "terms" gives each a line.
            term: The term or terms to show; by default all.
            ax: Axes to draw on, for a plot of one panel.

        >>> import ipt
        >>> trade = ipt.simulate_data("gravity", seed=1)
        >>> fit = ipt.robust_test("log_trade ~ log_distance + border", trade)
        >>> len(fit.plot("p_values").axes)
        2
        """
        answer = call_engine("plot", {"type": type, "term": term}, result=self._whole())
        return draw(answer, self._stored.get("cells", {}), ax)

    def _ask(self, operation: str, arguments: Mapping[str, object]) -> Answer:
        """Asks the saved curves, which answer new levels and nulls."""
        saved = {"format_version": self.format_version, "curves": self._stored["curves"]}
        return call_engine(operation, arguments, result=saved)

    def _whole(self) -> Answer:
        """Returns what the engine reads for a plot or a table."""
        parts = {name: self._stored.get(name) for name in _SENT_BACK}
        return {**parts, "has_cells": "cells" in self._stored}

    def _terms(self, answer: Answer) -> list[str]:
        return [self._stored["tidy"]["term"][row] for row in answer["rows"]]

    def __repr__(self) -> str:
        return str(self._stored["text"][0])

    def _repr_html_(self) -> str:
        return str(self._stored["html"][0])


class Printed(str):
    """Text that a prompt shows as it is, without quotes."""

    def __repr__(self) -> str:
        return str(self)


def p_values(
    fit: Result,
    null: npt.ArrayLike | Mapping[str, npt.ArrayLike],
    term: str | Sequence[str] | None = None,
) -> Any:
    """P-values at other nulls, without a refit.

    Args:
        fit: The result of a test.
        null: The nulls. For a joint test, a matrix with a row a null and a column a term.
            A frame, series or dict that is named after the terms is matched by name.
        term: The term or terms; by default all.

    Returns:
        An array with a p-value for each null, or for several terms a frame with a column each.

    >>> import ipt
    >>> trade = ipt.simulate_data("gravity", seed=1)
    >>> design = ipt.dyadic("exporter", "importer")
    >>> fit = ipt.invariant_test("log_trade ~ log_distance", trade, design, seed=1)
    >>> ipt.p_values(fit, [-1.5, -1, 0]).shape
    (3,)
    """
    if not isinstance(fit, Result):
        raise IptError(f"`fit` must be the result of a test, but is a {type(fit).__name__}.")
    try:
        nulls, names = _numbers_and_names(null)
    except (TypeError, ValueError, OverflowError):
        raise IptError("`null` must be one or more finite numbers.") from None
    shape = {"null_columns": nulls.shape[-1] if nulls.ndim > 1 else None, "null_names": names}
    answer = fit._ask("p_values", {"null": nulls.ravel(), **shape, "term": term})
    terms = fit._terms(answer)
    if len(terms) == 1:
        return answer["p_values"]
    return pd.DataFrame(answer["p_values"].reshape(len(terms), -1).T, columns=terms)


def _numbers_and_names(null: Any) -> tuple[npt.NDArray[np.float64], list[str] | None]:
    names = None
    if isinstance(null, Mapping):
        names, null = list(null), np.column_stack(np.broadcast_arrays(*null.values()))
    elif isinstance(null, pd.Series):
        names = list(null.index)
    elif hasattr(null, "columns"):
        names = list(getattr(null, "column_names", null.columns))
    is_named = names and any(isinstance(name, str) for name in names)
    return np.asarray(null, dtype=np.float64), list(map(str, names or ())) if is_named else None
