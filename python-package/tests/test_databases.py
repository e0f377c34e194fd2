import numpy as np
import pandas as pd
import pytest
from databases import (
    ODD_NAME,
    as_arrow,
    assert_interrupted,
    assert_same_error,
    assert_same_result,
    awkward_rows,
    never_fetching,
    outcome_of,
)

import ipt

duckdb = pytest.importorskip("duckdb")

# DuckDB's names ignore letter case.
ROWS = awkward_rows().drop(columns="X")
STATE = ipt.clustered("state")


@pytest.fixture(scope="module")
def table():
    with duckdb.connect() as connection:
        yield connection.from_arrow(as_arrow(ROWS))


@pytest.fixture
def only_sums():
    with never_fetching():
        yield


@pytest.mark.usefixtures("only_sums")
@pytest.mark.parametrize("weights", [None, "w_gaps"])
@pytest.mark.parametrize(
    "formula",
    [
        "y ~ x + g | state + year",
        "y ~ x | state^g + year[z]",
        "y ~ x | year | d ~ z",
        "y ~ 1 | d + d:flag ~ z + z:flag + I(z**2)",
        "y_null ~ x_nan * g_null + log(w) + kids_null | town",
        "y_null ~ g_null:x_nan + kids_null",
        "y ~ x + near_1e9",
        "near_1e9 ~ x | year",
        "y ~ x + far_apart | state",
        "y ~ year + I(year**2) + I((year + w)**3)",
        "y ~ I(big**2) + I(big * huge) + I(kids / rooms) + I(-kids // rooms) + I(-kids % 3)",
        "y ~ x + area + policy | state + year",
        "y ~ x + z + I(x + 3*z)",
        f"y ~ `{ODD_NAME}` * `group by` + exp(`{ODD_NAME}` / 9)",
        "y ~ 0 + flag * x + C(kids) + I(year > 2003) + C(g, contr.treatment('b'))",
        "y ~ (x + z + g)**2 - x:z + flag / w",
        "y ~ x + i(year, z, ref=2001) + offset(d / 2)",
        "y / w ~ log1p(w / 1e9) + np.sqrt( w ) + {exp(-x**2)} + abs(z):x + Q('d')",
        "y ~ x + x^2 | year",
        "flag ~ x^2",
        "y ~ I(kids_null > 2) + x:flag",
        "y ~ I(kids_null > 2) + far_apart | state",
        "y ~ x + i(g, x * z) + offset(x * w) + I(flag * flag + 1)",
        "y ~ 1",
    ],
)
def test_a_model_is_the_one_in_memory(table, formula, weights):
    assert_same_result(ipt.robust_test, formula, table, ROWS, STATE, weights=weights)


@pytest.mark.usefixtures("only_sums")
@pytest.mark.parametrize(
    "formula",
    ["y_null ~ x_nan + g + near_1e9 | year", "y ~ x + policy | state", "y ~ x + g | d ~ z"],
)
@pytest.mark.parametrize(
    ("test", "design", "arguments"),
    [
        (ipt.cluster_test, STATE, {"method": "sign", "seed": 1, "draws": 999}),
        (ipt.cluster_test, STATE, {"method": "jackknife", "seed": 1}),
        (ipt.cluster_test, ipt.clustered("state", "kids"), {"method": "jackknife", "seed": 1}),
        (ipt.robust_test, STATE, {"vcov": "iid"}),
        (ipt.robust_test, ipt.clustered("state", time="year"), {"vcov": "cr3", "joint": True}),
        (ipt.robust_test, ipt.clustered("state", "kids"), {}),
        (ipt.robust_test, ipt.dyadic("state", "partner"), {}),
        (ipt.robust_test, ipt.dyadic("state", "partner", order=range(30)), {}),
        (ipt.wild_test, STATE, {"seed": 1, "draws": 499}),
        (ipt.wild_test, ipt.clustered("state", "kids"), {"seed": 1, "draws": 199}),
    ],
)
def test_a_test_is_the_one_in_memory(table, formula, test, design, arguments):
    assert_same_result(test, formula, table, ROWS, design, weights="w", **arguments)


@pytest.mark.usefixtures("only_sums")
def test_contrasts_and_offsets(table):
    contrast = {"x": 1, "log(w)": -2}
    formula = "y ~ x + log(w)"
    assert_same_result(ipt.robust_test, formula, table, ROWS, STATE, contrast=contrast, offset="z")


@pytest.mark.usefixtures("only_sums")
def test_cells_of_one_or_two_rows(table):
    rows = ROWS.head(200)
    formula = "y ~ x + near_1e9 | state + kids^flag^year"
    assert_same_result(ipt.robust_test, formula, table.limit(200), rows, STATE)


@pytest.mark.usefixtures("only_sums")
def test_a_column_that_is_constant_only_past_the_sampled_rows():
    rows = awkward_rows(15_000)[["state", "y", "x", "z", "w"]]
    rows["late"] = np.where(rows.index < 14_000, "no", "yes")
    rows.loc[14_000:, ["x", "z"]] = 0, 0.1
    formula = "y ~ x:late + z:late + late"
    assert_same_result(ipt.robust_test, formula, duckdb.from_df(rows), rows, STATE, weights="w")


@pytest.mark.usefixtures("only_sums")
def test_more_faults_than_one_integer_has_bits():
    rng = np.random.default_rng(1)
    rows = pd.DataFrame(rng.normal(size=(600, 20))).add_prefix("x").assign(state=ROWS["state"])
    rows.loc[:9, "x19"] = rows.loc[5:20, "x2"] = np.nan
    formula = "x0 ~ " + " + ".join(rows.columns[1:20])
    assert_same_result(ipt.robust_test, formula, duckdb.from_df(rows), rows, STATE)


@pytest.mark.parametrize(
    ("formula", "arguments"),
    [
        ("y ~ log(kids)", {}),
        ("log(x) ~ z", {}),
        ("y_null ~ g:sqrt(x) | town", {"weights": "w_gaps"}),
        ("y ~ I(x / kids)", {}),
        ("y ~ I(x**0.5)", {}),
        ("y ~ exp(big)", {}),
        ("y ~ x_inf", {}),
        ("y ~ I(log(kids) * (kids < 3))", {}),
        ("y ~ I(huge**4)", {}),
        ("y ~ x", {"weights": "w_negative"}),
        ("y ~ x", {"weights": "g"}),
        ("y ~ x + unknown", {}),
        ("y ~ x | unknown", {}),
        ("y ~ x + area | state", {"terms": "area"}),
    ],
)
def test_an_error_is_the_one_in_memory(table, formula, arguments):
    assert_same_error(formula, table, ROWS, STATE, **arguments)
    with never_fetching():
        assert_same_error(formula, table, ROWS, STATE, has_row_numbers=False, **arguments)


@pytest.mark.parametrize(
    "term",
    [
        *("scale(x)", "np.sin(x)", "poly(x, 2)", "I(x - x.mean())", "C(x[0])", "."),
        *("I(x % 0.1)", "I(flag + flag)", "I(-flag)"),
    ],
)
def test_an_unsupported_term_is_named(table, term):
    message, _ = outcome_of(ipt.robust_test, f"y ~ z + {term}", table, STATE)
    assert f"`{term}` cannot be computed in the database" in message


def test_a_term_that_is_too_deep_says_so(table):
    with pytest.raises(ipt.IptError, match="nested too deeply"):
        ipt.robust_test(f"y ~ {'sqrt(' * 15}w{')' * 15}", table, STATE)


def test_a_column_cannot_pass_for_one_of_ours(table):
    with pytest.raises(ipt.IptError, match=r"`ipt_1_`.*Rename"):
        ipt.robust_test("y ~ x + ipt_1_", table.project("state, y, x, g AS ipt_1_"), STATE)


NEEDING_ROWS = [
    (ipt.robust_test, STATE, {"vcov": "cr2"}, '`vcov` = "cr2"'),
    (ipt.robust_test, None, {}, "A test without a design"),
    (ipt.robust_test, STATE, {"family": "poisson"}, "Poisson regression"),
    (ipt.cluster_test, STATE, {"method": "permute", "seed": 1, "draws": 99}, "Permuting"),
    (ipt.residual_test, STATE, {"seed": 1, "draws": 99}, "This function"),
]


@pytest.mark.parametrize(("test", "design", "arguments", "cause"), NEEDING_ROWS)
def test_rows_are_fetched_if_they_are_needed_and_few(table, test, design, arguments, cause):
    assert_same_result(test, "kids ~ np.sin(x_nan) + g", table, ROWS, design, **arguments)
    with never_fetching(), pytest.raises(ipt.IptError, match=f"{cause} needs the rows.*only sums"):
        test("kids ~ x", table, design, **arguments)


def test_the_choice_of_a_method_takes_the_rows_where_it_can(table):
    for formula in ("y ~ few_treated", "y ~ x"):
        assert_same_result(ipt.cluster_test, formula, table, ROWS, STATE, seed=1, draws=199)
    with never_fetching(), pytest.warns(ipt.IptWarning, match="rows"):
        fit = ipt.cluster_test("y ~ few_treated", table, STATE, seed=1)
    assert fit.tidy()["method"].tolist() == ["jackknife"]


def numbered(rows):
    return duckdb.sql(
        f"SELECT range AS id, range % 9 AS g, sin(id) y, cos(id) x FROM range({rows})"
    )


def test_the_limits_on_rows_and_cells():
    with pytest.raises(ipt.IptError, match="more than the 1,000,000 that are fetched"):
        ipt.robust_test("y ~ x", numbered(1_000_001))
    with pytest.raises(ipt.IptError, match=r"2,000,001 cells.*`g` and `id`.*limit of 2,000,000"):
        ipt.robust_test("y ~ x | id", numbered(2_000_001), ipt.clustered("g"))
    with pytest.raises(ipt.IptError, match="no rows"):
        ipt.robust_test("y ~ x", numbered(0), ipt.clustered("g"))


@pytest.mark.usefixtures("only_sums")
def test_parquet_files_by_path_folder_or_glob(tmp_path):
    folder = tmp_path / "it's here"
    folder.mkdir()
    rows = ROWS[["state", "y", "x", "g"]].copy()
    rows.loc[:999, "x"] = rows["x"].round()
    rows[:1000].astype({"x": int}).to_parquet(folder / "1.parquet")
    rows[1000:].to_parquet(folder / "2.parquet", index=False)
    for path in (folder, f"{folder}/*.parquet"):
        assert_same_result(ipt.robust_test, "y ~ x + g", path, rows, STATE)
    assert_same_result(ipt.robust_test, "y ~ x", folder / "2.parquet", rows[1000:], STATE)
    with pytest.raises(ipt.IptError, match=r"path of Parquet files.*No files found"):
        ipt.robust_test("y ~ x", str(folder / "3.parquet"), STATE)


@pytest.mark.usefixtures("only_sums")
def test_an_enum_keeps_its_order():
    rows = ROWS.assign(g=pd.Categorical(ROWS["g"], ["b", "unused", "a", "C"]))
    assert_same_result(ipt.robust_test, "y ~ g", duckdb.from_df(rows), rows, STATE)


def test_nothing_is_made_in_the_database(tmp_path):
    path = str(tmp_path / "data.duckdb")
    with duckdb.connect(path) as connection:
        connection.from_df(ROWS).create("t")
    with duckdb.connect(path, read_only=True) as connection:
        assert_same_result(ipt.robust_test, "y ~ far_apart", connection.table("t"), ROWS, STATE)
        assert connection.sql("SELECT name FROM (SHOW ALL TABLES)").fetchall() == [("t",)]


def test_a_failure_midway_names_its_cause():
    failing = numbered(300_000).project(
        "g, y, CASE WHEN id < 299000 THEN x ELSE error('the disk is gone') END AS x"
    )
    with pytest.raises(ipt.IptError, match=r"DuckDB could not read the table.*the disk is gone"):
        ipt.robust_test("y ~ x", failing, ipt.clustered("g"))
    connection = duckdb.connect()
    closed = connection.from_df(ROWS)
    connection.close()
    with pytest.raises(ipt.IptError, match=r"DuckDB could not read the table.*closed"):
        ipt.robust_test("y ~ x", closed, STATE)


def test_ctrl_c_cancels_the_query():
    assert_interrupted("""
        import duckdb
        table = duckdb.sql("FROM range(10000000000000) SELECT range % 9 g, 1 - g y, g % 4 x")

        def is_idle():
            before = time.process_time()
            time.sleep(0.5)
            return time.process_time() - before < 0.1 and duckdb.sql("SELECT 1").fetchall()

        def has_started():
            return time.process_time() > cpu_at_start + 1
    """)
