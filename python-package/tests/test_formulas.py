"""What a formula means: which rows it sees, which names, and what counts as missing."""

import math

import numpy as np
import pandas as pd
import pytest
from panels import firm_panel

import ipt

PANEL = firm_panel()
HOLES = PANEL.assign(z=PANEL.z.mask(PANEL.index % 9 == 2))


def slopes(y, *columns):
    table = np.column_stack([y, np.ones(len(y)), *columns]).astype(float)
    table = table[~np.isnan(table).any(axis=1)]
    return np.linalg.lstsq(table[:, 1:], table[:, 0], rcond=None)[0][1:]


def assert_slopes(fit, y, *columns):
    np.testing.assert_allclose(fit.coef(), slopes(y, *columns), rtol=1e-8)


def test_a_lag_sees_the_rows_that_are_dropped_and_its_gap_is_missing():
    fit = ipt.robust_test("y ~ x.groupby(firm).shift() + z", HOLES)
    assert_slopes(fit, HOLES.y, HOLES.x.shift(24), HOLES.z)
    assert "Dropped 37 rows with a missing value in `x.groupby(firm).shift()` and `z`." in fit.notes


def test_a_window_within_groups_returns_to_its_rows():
    fit = ipt.robust_test("y ~ x.groupby(firm).rolling(2).mean()", PANEL)
    assert_slopes(fit, PANEL.y, (PANEL.x + PANEL.x.shift(24)) / 2)


def test_rows_that_cannot_be_matched_are_refused():
    with pytest.raises(ipt.IptError, match="index repeats labels"):
        ipt.robust_test("y ~ x.groupby(year).cumsum().sort_values()", PANEL.set_index("firm"))


def _growth(values):
    return np.log(values).diff()


@pytest.mark.parametrize(
    ("term", "count"),
    [
        ("log(w).shift(2)", 1),
        ("I(log(w) - log(w.shift()))", 2),
        ("I(w**0.5 + z.shift())", 1),
        ("w.pow(0.5)", 1),
        ("w.apply(np.sqrt)", 1),
        ("I((w + 1) / (w + 1))", 1),
        ("scale(log(w))", 1),
        ("i(sector, log(w))", 1),
        ("offset(log(w))", 1),
    ],
)
def test_undefined_arithmetic_is_an_error_wherever_it_stands(term, count):
    data = PANEL.assign(w=PANEL.w.mask(PANEL.index == 7, -1).mask(PANEL.index == 20))
    with pytest.raises(ipt.IptError, match=f"infinite or undefined in {count} row"):
        ipt.robust_test(f"y ~ x + {term}", data)


def test_what_a_term_mends_or_hides_itself_is_no_error():
    w = PANEL.w.mask(PANEL.index == 7, -1)
    data, logs = PANEL.assign(w=w), np.log(w.where(w > 0))
    for term in ("np.where(w > 0, log(w), np.nan)", "log(w.where(w > 0))"):
        assert_slopes(ipt.robust_test(f"y ~ {term}", data), data.y, logs)
    assert_slopes(ipt.robust_test("y ~ log(w).fillna(0)", data), data.y, logs.fillna(0))
    assert_slopes(ipt.robust_test("y ~ _growth(w)", PANEL), PANEL.y, _growth(PANEL.w))


@pytest.mark.parametrize(
    ("term", "column"),
    [
        ("scale(z)", (HOLES.z - HOLES.z.mean()) / HOLES.z.std()),
        ("I(center(z.shift()) ** 2)", (HOLES.z.shift() - HOLES.z.shift().mean()) ** 2),
        ("abs(z - np.median(z))", abs(HOLES.z - HOLES.z.median())),
        ("z.astype(int)", np.trunc(HOLES.z)),
    ],
)
def test_a_missing_value_does_not_spoil_the_other_rows(term, column):
    assert_slopes(ipt.robust_test(f"y ~ {term}", HOLES), HOLES.y, column)


def test_a_spline_of_a_column_with_holes_is_that_of_its_values():
    for formula in ("y ~ bs(z, df=4)", "y ~ poly(z, 2)", "y ~ cr(z, df=3, constraints='center')"):
        found, wanted = (ipt.robust_test(formula, data).coef() for data in (HOLES, HOLES.dropna()))
        pd.testing.assert_series_equal(found, wanted)


@pytest.mark.parametrize("convert", [pd.DataFrame, pd.DataFrame.convert_dtypes])
def test_a_comparison_with_a_missing_value_keeps_its_row_and_warns(convert):
    with pytest.warns(ipt.IptWarning, match="compares a missing value in 16 of the rows"):
        fit = ipt.robust_test("y ~ I(z > 0)", convert(HOLES))
    assert_slopes(fit, HOLES.y, HOLES.z > 0)


@pytest.mark.parametrize("dtype", ["uint8", "int8", "uint64", "Int16", "uint8[pyarrow]"])
def test_integers_are_doubles_in_arithmetic_and_whole_in_labels(dtype):
    k = (PANEL.year - 2000) * 20
    data = PANEL.assign(k=k.astype(dtype))
    fit = ipt.robust_test("y ~ I(x * (k - 70) ** 11 / 1e18) + np.square(k):z + C(k - 60)", data)
    dummies = pd.get_dummies(k, drop_first=True)
    assert_slopes(fit, data.y, data.x * (k - 70.0) ** 11 / 1e18, dummies, k**2 * data.z)
    assert fit.coef().index[1] == "C(k - 60)[T.-20]"
    table = np.sqrt(np.arange(200))
    assert_slopes(ipt.robust_test("y ~ I(table[k])", data), data.y, table[k])
    assert_slopes(ipt.robust_test("y ~ I(k.astype(str) == '40')", data), data.y, k == 40)


def test_series_of_the_caller_meet_the_rows_by_label():
    data, store = PANEL[PANEL.year > 2001].sort_values("w"), {"z": PANEL.z}
    fit = ipt.robust_test("y ~ I(store['z'] * x) + PANEL.w", data)
    assert_slopes(fit, data.y, store["z"][data.index] * data.x, data.w)


def test_a_name_of_the_caller_hides_no_function_but_is_itself_a_value():
    scale, i, exp, round = 2.0, 2003, math.exp, "first"  # noqa: F841
    fit = ipt.robust_test("y ~ I(scale * scale(x)) + I(year == i) + exp(z) + round(w)", PANEL)
    standard = (PANEL.x - PANEL.x.mean()) / PANEL.x.std()
    assert_slopes(fit, PANEL.y, 2 * standard, PANEL.year == i, np.exp(PANEL.z), PANEL.w.round())
    data = PANEL.rename(columns={"x": "C", "w": "log"})
    assert len(ipt.robust_test("y ~ C + log(log) + C(sector)", data).coef()) == 4


def test_a_function_of_the_caller_that_is_passed_over_is_named():
    def lag(values):
        return values.shift(24)

    with pytest.warns(ipt.IptWarning, match="`lag` is the formula's own"):
        assert_slopes(ipt.robust_test("y ~ lag(x)", PANEL), PANEL.y, PANEL.x.shift())


def test_a_function_that_writes_to_its_argument_leaves_the_data_alone():
    def capped(values):
        values[values > 1] = 1
        return values

    data = PANEL.copy()
    assert_slopes(ipt.robust_test("y ~ capped(x) + x", data), data.y, data.x.clip(upper=1), data.x)
    pd.testing.assert_frame_equal(data, PANEL)


def test_a_logical_whose_reading_changes_the_model_warns():
    data = PANEL.assign(big=PANEL.w > 2)
    with pytest.warns(ipt.IptWarning, match=r"write C\(big\)"):
        assert_slopes(ipt.robust_test("y ~ big:x", data), data.y, data.big * data.x)
    assert not ipt.robust_test("y ~ big * x", data).notes


def test_a_sum_of_logicals_is_their_or_and_warns_where_that_matters():
    with pytest.warns(ipt.IptWarning, match="a sum of logicals"):
        fit = ipt.robust_test("y ~ I((x > 0) + (z > 0))", PANEL)
    assert_slopes(fit, PANEL.y, (PANEL.x > 0) | (PANEL.z > 0))
    assert not ipt.robust_test("y ~ I((x > 1) + (x < 0)) + I(1 * (x > 0) + (z > 0))", PANEL).notes


def test_levels_of_c_choose_the_reference_and_must_cover_the_data():
    fit = ipt.robust_test("y ~ C(sector, levels=['none', 'shop', 'mill', 'farm'])", PANEL)
    assert_slopes(fit, PANEL.y, PANEL.sector == "mill", PANEL.sector == "farm")
    with pytest.raises(ipt.IptError, match="`levels` lacks 'farm'"):
        ipt.robust_test("y ~ C(sector, levels=['shop', 'mill'])", PANEL)


@pytest.mark.parametrize(
    "terms",
    [
        "i(sector)",
        "0 + i(sector)",
        "i(year, ref=2003) | firm",
        "i(sector, x) + z",
        "x + i(year, x, ref=2002) | firm + year",
        "i(sector, bin={'town': ['mill', 'shop']})",
        "x | year | w ~ i(sector, z)",
    ],
)
@pytest.mark.filterwarnings("ignore::ipt.IptWarning")
def test_i_gives_the_names_and_values_of_pyfixest(terms):
    pf = pytest.importorskip("pyfixest")
    wanted = pf.feols(f"y ~ {terms}", HOLES).coef().drop("Intercept", errors="ignore")
    found = ipt.robust_test(f"y ~ {terms}", HOLES).coef()
    assert found.to_dict() == pytest.approx(wanted.to_dict())


@pytest.mark.parametrize(
    ("terms", "names"),
    [
        ("i(year, ref=[2001, 2002, 2005, 2006])", "year::2003 year::2004"),
        ("i(year, x, keep=range(2005, 2010))", "year::2005:x year::2006:x"),
        ("i(sector, 'mill')", "sector::farm sector::shop"),
        ("i(sector, x, 'farm')", "sector::mill:x sector::shop:x"),
        ("0 + i(sector) | year", "sector::mill sector::shop"),
        (
            "i(sector, i.late, ref2=False, ref='shop')",
            "sector::farm:late::True sector::mill:late::True",
        ),
    ],
)
def test_i_takes_the_arguments_of_fixest(terms, names):
    data = PANEL.assign(late=PANEL.year > 2003, year=PANEL.year.astype(float))
    assert list(ipt.robust_test(f"y ~ {terms}", data).coef().index) == names.split()


def test_the_reference_of_i_is_among_the_rows_used():
    data = PANEL.assign(y=PANEL.y.mask(PANEL.year == 2001))
    assert ipt.robust_test("y ~ i(year)", data).coef().index[0] == "year::2003"
    with pytest.raises(ipt.IptError, match="`ref` is 2001, which `year` never is"):
        ipt.robust_test("y ~ i(year, ref=2001)", data)


def test_varying_slopes_are_their_dummies():
    data = HOLES.set_index(["firm", "year"])
    written_out = ipt.robust_test("y ~ x + C(firm) + C(firm):z", data, terms="x", vcov="iid")
    absorbed = ipt.robust_test("y ~ x | firm[z]", data, vcov="iid")
    pd.testing.assert_frame_equal(absorbed.tidy(), written_out.tidy())


def test_a_square_follows_fixest_with_a_bar_and_warns_without():
    fit = ipt.robust_test("y ~ x^2 | sector", PANEL)
    assert fit.coef().item() == pytest.approx(
        slopes(PANEL.y, PANEL.x**2, pd.get_dummies(PANEL.sector, drop_first=True))[0]
    )
    with pytest.warns(ipt.IptWarning, match=r"I\(x\^2\)"):
        assert_slopes(ipt.robust_test("y ~ x^2", PANEL), PANEL.y, PANEL.x)


def test_an_offset_is_taken_from_the_outcome():
    fit = ipt.robust_test("y ~ x + offset(z) + offset(2 * w)", HOLES)
    assert_slopes(fit, HOLES.y - HOLES.z - 2 * HOLES.w, HOLES.x)
    with pytest.raises(ipt.IptError, match="a term of its own"):
        ipt.robust_test("y ~ x:offset(z)", HOLES)
