from collections.abc import Mapping, Sequence

from ipt._designs import Design
from ipt._model import refuses_unknown_arguments, run_test
from ipt._result import Contrast, Result


@refuses_unknown_arguments
def robust_test(
    formula: object,
    data: object = None,
    design: Design | str | None = None,
    *,
    terms: str | Sequence[str] | None = None,
    null: float | Sequence[float] | Mapping[str, float] = 0,
    conf_level: float = 0.95,
    alternative: str = "two-sided",
    weights: str | None = None,
    vcov: str | None = None,
    bandwidth: int | None = None,
    correct: bool = True,
    joint: bool = False,
    threads: int | None = None,
    progress: bool | None = None,
    contrast: Contrast | None = None,
    family: str = "gaussian",
    offset: str | None = None,
) -> Result:
    """Asymptotic tests with robust, clustered or dyadic standard errors.

    The result's tables also have the columns `df` (infinite for the normal distribution) and
    `bandwidth`, and its `vcov()` covers all coefficients. A variance that is not positive is
    replaced by the form with nothing subtracted, with a warning.

    Args:
        formula: Text such as "y ~ x + log(z) | fe1 + fe2^fe3 | d ~ z", with fixed effects after the
            first bar and instruments after the last, or a fitted model.
        data: A data frame, a DuckDB relation, a PySpark frame or the path of Parquet files. From
            the last three it fetches only sums where it can. Rows with a missing value in a
            column used are dropped and counted.
        design: `clustered(...)`, `dyadic(...)`, or None for independent rows.
        terms: The coefficients to test. By default all but the intercept.
        null: The value under the null: one number, or one for each term.
        conf_level: The level of the intervals.
        alternative: "two-sided", "greater" or "less".
        weights: A column of weights, as in weighted least squares.
        vcov: The estimator. With any design: "iid", or "hc0" to "hc3". With clusters: "cluster",
            "cluster_sum", "cr2" (one column) or "cr3". With pairs: "dyadic", "dyadic_jackknife",
            and given `order`, "dn", "dn_hac" or "dn_jackknife". The default is "hc1", "cluster",
            "dyadic" or "dn_jackknife", by the design; for Poisson regression it is a jackknife.
        bandwidth: For the dn forms, the distance in `order` at which dependence is taken to end.
            By default it is chosen from the data.
        correct: Whether "dn_hac" and "dn_jackknife" subtract the pairs that they count twice.
        joint: Whether to test all of `terms` at once, with an F statistic.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.
        contrast: Weights by coefficient name, such as {"x1": 1, "x2": -1}, or a dict of such. Each
            weighted sum is tested, in place of `terms`.
        family: "gaussian" for least squares, or "poisson" for Poisson pseudo-maximum likelihood.
        offset: A column that enters the model with a coefficient of 1.

    >>> import ipt
    >>> pairs = ipt.simulate_data("ordered_nodes", k=2, seed=1)
    >>> fit = ipt.robust_test("y ~ d", pairs, ipt.dyadic("i", "j", order=range(1, 51)))
    >>> fit.glance()["method"].item()
    'robust (dn_jackknife)'
    """
    return run_test("robust", locals())
