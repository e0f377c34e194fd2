from collections.abc import Sequence

from ipt._designs import Design
from ipt._model import run_test
from ipt._result import Result
from ipt._studies import flattened


def event_study(
    formula: object,
    data: object,
    unit: str,
    time: str,
    start: str,
    design: Design | str | None = None,
    *,
    estimator: str = "sun_abraham",
    window: Sequence[float] | None = None,
    reference: float = -1,
    weights: str | None = None,
    terms: str | Sequence[str] | None = None,
    conf_level: float = 0.95,
    method: str = "auto",
    draws: int | None = None,
    strata: str | None = None,
    studentize: bool = True,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **arguments: object,
) -> Result:
    """The effects of a treatment by time since its adoption, with unit and period effects.

    Every p-value and interval comes from `cluster_test`.

    Args:
        formula: The outcome and any controls, such as "y ~ 1" or "y ~ log(income)".
        data: A data frame, a DuckDB relation, a PySpark frame or the path of Parquet files. From
            the last three it fetches up to a million rows. Rows with a missing value in a
            column used are dropped and counted.
        unit: The column that holds the units.
        time: The column that holds the periods.
        start: The column with each unit's first treated period, missing if never.
        design: By default `clustered(unit, time=time)`.
        estimator: "sun_abraham" averages each cohort's own effects. "twfe" has one dummy for each
            time since adoption, and is biased if effects differ between cohorts.
        window: The first and last time since adoption, such as (-4, 5). "twfe" bins the times
            beyond them, and "sun_abraham" leaves them out of the table and of the leads.
        reference: The time since adoption that the others are compared with.
        weights: A column of weights, as in weighted least squares.
        terms: The rows to test, such as ["average", "leads"]. By default all.
        conf_level: The level of the intervals.
        method: As in `cluster_test`.
        draws: As in `cluster_test`.
        strata: As in `cluster_test`.
        studentize: As in `cluster_test`.
        seed: A whole number; by default a fresh one, which the result records.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.
        arguments: `null` and `alternative`, as in `cluster_test`.

    Returns:
        A result with the rows "time::-2", "time::0" and so on, then "average", and "leads", a joint
        test that has only a p-value. Its `plot()` draws the effects over time.

    >>> import ipt, numpy as np, pandas as pd
    >>> panel = pd.DataFrame({"state": np.arange(360) // 8, "year": 2001 + np.arange(360) % 8})
    >>> panel["law"] = (panel["state"] % 3).map({0: 2004, 1: 2006})
    >>> panel["y"] = np.random.default_rng(1).normal(size=360) + (panel["year"] >= panel["law"])
    >>> fit = ipt.event_study("y ~ 1", panel, "state", "year", "law", window=(-2, 1), seed=1)
    >>> list(fit.tidy()["term"])
    ['time::-2', 'time::0', 'time::1', 'average', 'leads']
    """
    return run_test("event", flattened(locals()))
