from ipt._designs import Design
from ipt._model import refuses_unknown_arguments, run_test
from ipt._result import Result


@refuses_unknown_arguments
def placebo_test(
    formula: object,
    data: object = None,
    design: Design | str | None = None,
    *,
    treatment: str | None = None,
    post: str | None = None,
    null: float = 0,
    conf_level: float = 0.95,
    alternative: str = "two-sided",
    family: str = "gaussian",
    method: str = "placebo",
    pair: str | None = None,
    adjust: bool | None = None,
    draws: int = 99999,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Result:
    """Hagemann's placebo test for few treated clusters.

    It fits the formula in each cluster alone, and compares the treated clusters' mean estimate less
    the others' with the same difference for every other choice of as many clusters.
    `reject_probability` is the chance that the randomized test rejects.

    Args:
        formula: The outcome and the controls that vary inside clusters, without the treatment.
            With one row for each cluster, "estimate ~ 1" takes estimates from any other model.
        data: A data frame, a DuckDB relation, a PySpark frame or the path of Parquet files. From
            the last three it fetches up to a million rows. Rows with a missing value in a
            column used are dropped and counted.
        design: `clustered(...)` with one column.
        treatment: A logical or 0/1 column that marks every row of the treated clusters.
        post: For a difference in differences, a logical or 0/1 column that marks the later periods
            in all clusters. Its coefficient is then compared, in place of the intercept.
        null: The effect under the null.
        conf_level: The level of the interval.
        alternative: "two-sided", "greater" or "less".
        family: "gaussian" for least squares, "probit" or "logit".
        method: "placebo", the t test "ibragimov_muller", or "sign_change", which flips the signs
            of treated-control differences (Canay, Romano and Shaikh).
        pair: For "sign_change", a column that matches each treated cluster with one control. By
            default they are matched at random.
        adjust: Whether to studentize each placebo difference. By default only if the groups differ
            in size and each has two clusters or more.
        draws: How many choices to draw. If there are no more than this, all are used.
        seed: A whole number; by default a fresh one, which the result records.
        threads: How many threads to use; by default all cores. It never changes the result.
        progress: Whether to show a progress bar. By default long jobs show one in a terminal.

    >>> import ipt
    >>> data = ipt.simulate_data("placebo_linear", seed=1, treated=4, controls=6, effect=1)
    >>> fit = ipt.placebo_test("y ~ x1 + x2", data, ipt.clustered("cluster"), treatment="treated")
    >>> int(fit.glance()["draws"].item())
    210
    """
    return run_test("placebo", locals())
