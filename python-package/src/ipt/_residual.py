from collections.abc import Mapping, Sequence

import numpy as np
import numpy.typing as npt

from ipt._bridge import Request
from ipt._columns import as_frame, put_data
from ipt._designs import Design
from ipt._model import refuses_unknown_arguments, run_test
from ipt._result import Contrast, Result


@refuses_unknown_arguments
def residual_test(
    formula: object,
    data: object = None,
    design: Design | str | None = None,
    *,
    terms: str | Sequence[str] | None = None,
    null: float | Sequence[float] | Mapping[str, float] = 0,
    conf_level: float = 0.95,
    alternative: str = "two-sided",
    invariance: str = "permute",
    draws: int = 1999,
    contrast: Contrast | None = None,
    order_by: str | None = None,
    segments: int = 6,
    penalty: float | str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Result:
    """Toulis's residual randomization test.

    It transforms the residuals in ways that are assumed to leave the errors' distribution
    unchanged. The guarantee is asymptotic, finite-sample for signs in a balanced design, and
    heuristic for "reflect" and `penalty`.

    Args:
        formula: Text such as "y ~ x + log(z) | fe1 + fe2^fe3", with fixed effects after the bar,
            or a model fitted by statsmodels or pyfixest.
        data: A data frame, a DuckDB relation, a PySpark frame or the path of Parquet files. From
            the last three it fetches up to a million rows. Rows with a missing value in a
            column used are dropped and counted.
        design: `clustered(...)`, `dyadic(...)`, or None for independent rows.
        terms: The coefficients to test. By default all but the intercept.
        null: The value under the null: one number, or one for each term.
        conf_level: The level of the intervals.
        alternative: "two-sided", "greater" or "less".
        invariance: "permute" permutes all rows, the rows within one cluster column, or the
            clusters or nodes of a complete array; it absorbs the effects of what stays in place.
            "sign" flips the signs of rows or of whole clusters. "both" does both. "reflect" flips
            stretches of one time series.
        draws: How many transformations to sample. A group with no more elements is enumerated.
        contrast: Weights by coefficient name. The weighted sum is tested in place of `terms`.
            A dict of such gives a row for each.
        order_by: For "reflect": the column that puts the rows in time order.
        segments: For "reflect": how many pieces lie between the first cut and the last.
        penalty: The ridge penalty of the form for more columns than rows, or "cv" to choose it.
            That form screens terms; its intervals are too narrow for those that the lasso keeps.
        seed: A whole number; by default a fresh one, which the result records.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.

    Returns:
        A result whose table also has `reject_probability`, the chance that the randomized test
        rejects; for "reflect", `conclusive`; and with `penalty`, `p_bonferroni`, the p-value
        times the number of terms tested.

    >>> import ipt
    >>> firms = ipt.simulate_data("one_way", clusters=10, seed=1)
    >>> fit = ipt.residual_test("y ~ x", firms, ipt.clustered("cluster"), invariance="sign")
    >>> int(fit.glance()["draws"].iloc[0])
    1024
    """
    return run_test("residual", locals())


def balanced_clusters(
    data: object, by: str | Sequence[str], seed: int | None = None
) -> npt.NDArray[np.int32]:
    """Cluster labels, from 1 for each row, that make the residual sign test exact.

    Independent rows are dealt at random into the most clusters that all have the same mix of the
    `by` columns, which must hold every regressor.

    Args:
        data: A data frame.
        by: The columns to balance. The counts of their combinations must have a common divisor
            above 1.
        seed: A whole number; by default a fresh one.

    >>> import ipt
    >>> groups = ipt.simulate_data("behrens_fisher", treated=8, controls=24, seed=1)
    >>> int(ipt.balanced_clusters(groups, "d", seed=1).max())
    8
    """
    with Request({"by": by, "seed": seed}) as request:
        put_data(request, as_frame(data))
        return np.asarray(request.run("balanced_clusters")["labels"])
