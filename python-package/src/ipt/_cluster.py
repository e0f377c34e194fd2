from collections.abc import Mapping, Sequence

from ipt._designs import Design
from ipt._model import refuses_unknown_arguments, run_test
from ipt._result import Contrast, Result


@refuses_unknown_arguments
def cluster_test(
    formula: object,
    data: object = None,
    design: Design | str | None = None,
    *,
    terms: str | Sequence[str] | None = None,
    null: float | Sequence[float] | Mapping[str, float] = 0,
    conf_level: float = 0.95,
    alternative: str = "two-sided",
    weights: str | None = None,
    contrast: Contrast | None = None,
    family: str = "gaussian",
    offset: str | None = None,
    method: str = "auto",
    draws: int | None = None,
    strata: str | None = None,
    studentize: bool = True,
    joint: bool = False,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Result:
    """Tests and intervals that hold up with few or unequal clusters.

    For each term it chooses among sign flips, permutations, both, and the jackknife, from the
    regressors and ids alone, and says what it chose. For signs and permutations the chance of a
    false rejection is proved to be at most twice the level in finite samples, and is usually near
    the level itself.

    With instruments it is an Anderson-Rubin test, valid however weak they are, whose confidence set
    can be two rays, the whole line or empty. For Poisson regression every guarantee is asymptotic.

    Args:
        formula: Text such as "y ~ x + log(z) | fe1 + fe2^fe3 | d ~ z", with fixed effects after the
            first bar and instruments after the last, or a fitted model.
        data: A data frame, a DuckDB relation, a PySpark frame or the path of Parquet files. From
            the last three it fetches only sums where it can. Rows with a missing value in a
            column used are dropped and counted.
        design: `clustered(...)`, `dyadic(...)` or a cluster column's name. By default a fitted
            model's own clusters, and otherwise independent rows.
        terms: The coefficients to test. By default all but the intercept.
        null: The value under the null: one number, or one for each term.
        conf_level: The level of the intervals.
        alternative: "two-sided", "greater" or "less".
        weights: A column of weights, as in weighted least squares.
        contrast: Weights by coefficient name, such as {"x1": 1, "x2": -1}, or a dict of such. Each
            weighted sum is tested, in place of `terms`.
        family: "gaussian" for least squares, or "poisson" for Poisson pseudo-maximum likelihood.
        offset: A column that enters the model with a coefficient of 1.
        method: "sign" assumes independent clusters with symmetric errors, "permute" exchangeable
            clusters, and "both" either of these. "jackknife" is asymptotic. "auto" chooses.
        draws: How many draws to make. By default 9,999 for signs and 1,999 for permutations (499
            in large jobs).
        strata: A column that is constant in each cluster. Clusters are permuted within its levels.
        studentize: Whether permutations divide by a cluster standard error, which guards against
            unequal variances.
        joint: Whether to test all of `terms` at once.
        seed: A whole number; by default a fresh one, which the result records.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.

    Returns:
        A result whose table names each term's `method`, and also has `p_error`, the Monte Carlo
        standard error of the p-value, and `effective_clusters`, about how many carry the term.

    >>> import ipt
    >>> firms = ipt.simulate_data("one_way", clusters=20, effect=0.3, seed=1)
    >>> fit = ipt.cluster_test("y ~ x", firms, ipt.clustered("cluster"), seed=1)
    >>> list(fit.tidy()["term"])
    ['x']
    """
    return run_test("cluster", locals())
