import numpy as np
import polars as pl
import pyfixest as pf
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from linearmodels.iv import IV2SLS, IVLIML
from pandas.testing import assert_frame_equal
from panels import firm_panel, signs_by_firm

import ipt
from ipt._fitted_readers import read_fitted

pytestmark = pytest.mark.filterwarnings("ignore:.*singleton", "ignore:(?s).*contain missing values")

POISSON = sm.families.Poisson()


def by_firm(*args, **options):
    return ipt.robust_test(*args, design=ipt.clustered("firm"), **options)


def assert_same_rows(table, expected, **tolerance):
    tables = (side.set_index("term").sort_index() for side in (table, expected))
    assert_frame_equal(*tables, **tolerance)


@pytest.fixture
def panel():
    data = firm_panel()
    data["n"] = np.round(np.exp(data.y / 2))
    data["d"] = data.z + 0.5 * data.y
    data.loc[[3, 50], "x"] = np.nan
    return data


@pytest.mark.parametrize("index", [range(144), [f"r{i}" for i in range(144)], [7] * 144])
@pytest.mark.parametrize("fit", [lambda *args: smf.ols(*args).fit(), pf.feols])
def test_a_model_gives_what_its_formula_gives(panel, index, fit):
    panel.index = index
    formula = "y ~ x * sector + np.log(w) + I(z**2)"
    model = fit(formula, panel)
    assert_same_rows(by_firm(model).tidy(), by_firm(formula, panel).tidy())
    assert by_firm(model, panel).notes == by_firm(formula, panel).notes
    assert_same_rows(signs_by_firm(panel, model), signs_by_firm(panel, formula))


def test_the_subset_and_weights_of_statsmodels_are_used(panel):
    panel.loc[60:62, "w"] = 0
    late = panel[panel.year > 2001]
    model = smf.wls("y ~ x + z", panel, subset=panel.year > 2001, weights=late.w).fit()
    expected = by_firm("y ~ x + z", late, weights="w")
    assert "Dropped 3 rows of weight zero." in expected.notes
    for data in (None, panel, panel[::-1]):
        assert_frame_equal(by_firm(model, data).tidy(), expected.tidy())
    added = set(by_firm(model, panel).notes) ^ set(expected.notes)
    assert added == {"Left out 24 rows that the fitted model did not use."}


@pytest.mark.parametrize("lean", [False, True])
def test_the_effects_weights_and_singletons_of_pyfixest_are_used(panel, lean):
    panel.loc[10, "firm"] = 99
    formula = "y ~ x + z | firm + year^sector"
    model = pf.feols(formula, panel, weights="w", lean=lean)
    fit = by_firm(model, panel)
    assert_frame_equal(fit.tidy(), by_firm(formula, panel.drop(10), weights="w").tidy())
    assert "Left out 1 row that the fitted model did not use." in fit.notes


def test_split_samples_and_event_studies_of_pyfixest(panel):
    model = pf.feols("y ~ x | year", panel, split="sector").to_list()[1]
    expected = by_firm("y ~ x | year", panel[panel.sector == model._sample_split_value]).tidy()
    assert_frame_equal(by_firm(model).tidy(), expected)
    assert_frame_equal(by_firm(model, panel).tidy(), expected)
    model = pf.feols("y ~ i(year, z, ref=2001) | firm", panel)
    np.testing.assert_allclose(by_firm(model).coef(), model.coef())


def test_collinear_columns_do_not_count_as_a_change(panel):
    model = smf.ols("y ~ x + I(2 * x) + z", panel).fit()
    with pytest.warns(ipt.IptWarning, match="collinear"):
        assert by_firm(model).coef()["z"] == pytest.approx(model.params["z"])


@pytest.mark.parametrize("fit", [lambda *args: smf.ols(*args).fit(), pf.feols])
def test_a_model_whose_data_has_changed_is_refused(panel, fit):
    model = fit("y ~ x + z", panel)
    nudged = panel.assign(y=panel.y + 0.1 * (panel.index == 7))
    for changed in (panel.assign(x=10 * panel.x), nudged, panel[1:]):
        with pytest.raises(ipt.IptError, match="has changed"):
            by_firm(model, changed)
    with pytest.raises(ipt.IptError, match="1 row with a missing value in `firm`"):
        by_firm(model, panel.assign(firm=panel.firm.mask(panel.index == 7)))


@pytest.mark.parametrize(
    ("fit", "name"),
    [
        (lambda data: smf.glm("y ~ z", data).fit(), "GLM"),
        (lambda data: smf.ols("y ~ z", data), r"fit\(\) has not been called"),
        (lambda data: smf.ols("y ~ z", data).fit_regularized(), "regularized"),
        (lambda data: sm.OLS(data.y.values, data.z.values).fit(), "rows are unknown"),
        (lambda data: smf.poisson("n ~ z", data).fit_regularized(disp=0), "regularized"),
        (lambda data: smf.glm("n ~ z", data, family=POISSON, freq_weights=data.year).fit(), "freq"),
        (lambda data: smf.quantreg("y ~ z", data).fit(), "QuantReg"),
        (lambda data: IVLIML.from_formula("y ~ 1 + [n ~ z + w]", data).fit(), "IVLIML"),
        (lambda data: pf.feglm("b ~ z", data.assign(b=1.0 * (data.y > 0)), "logit"), "Felogit"),
        (lambda data: pf.feols("y + z ~ w", data), "FixestMulti"),
        (
            lambda data: pf.feols("y ~ z", data, weights="year", weights_type="fweights"),
            "frequency",
        ),
        (lambda data: data, "DataFrame"),
    ],
)
def test_other_models_are_refused_by_name(panel, fit, name):
    with pytest.raises(ipt.IptError, match=name):
        by_firm(fit(panel), panel)


def test_weights_are_refused_where_they_do_not_belong(panel):
    with pytest.raises(ipt.IptError, match="residual_test has no argument `weights`"):
        ipt.residual_test(smf.wls("y ~ x", panel, weights=panel.w).fit())
    with pytest.raises(ipt.IptError, match="`weights` cannot be given"):
        by_firm(smf.ols("y ~ x", panel).fit(), weights="w")


@pytest.mark.filterwarnings("ignore::ipt.IptWarning")
def test_a_weighted_model_in_the_invariant_test(panel):
    def test(*args, **options):
        design = ipt.clustered("firm", time="year")
        return ipt.invariant_test(*args, design=design, seed=1, **options).tidy()

    weighted = test("y ~ x + z", panel, weights="w")
    assert not weighted.equals(test("y ~ x + z", panel))
    assert_frame_equal(test(smf.wls("y ~ x + z", panel, weights=panel.w).fit()), weighted)
    absorbed = "y ~ x + z | year"
    assert_frame_equal(
        test(pf.feols(absorbed, panel, weights="w")), test(absorbed, panel, weights="w")
    )


@pytest.mark.parametrize(
    "terms", ["cc(z, df=3, constraints='center')", "C(sector, Helmert)", "I(w > 2):z", "z.diff()"]
)
def test_any_term_of_statsmodels_keeps_its_name_and_value(panel, terms):
    model = smf.ols(f"y ~ x + {terms}", panel).fit()
    assert by_firm(model).coef().to_dict() == pytest.approx(model.params.iloc[1:].to_dict())


@pytest.mark.parametrize("package", ["statsmodels", "pyfixest"])
def test_the_functions_in_a_model_are_not_called_again(panel, package):
    calls = []

    def noisy(values):
        calls.append(1)
        return values + np.random.default_rng(len(calls)).normal(size=len(values))

    if package == "pyfixest":
        model = pf.feols("y ~ noisy(z) + x | year", panel, context={"noisy": noisy})
    else:
        model = smf.ols("y ~ noisy(z) + x", panel).fit()
    before, own = len(calls), model.coef() if package == "pyfixest" else model.params
    assert by_firm(model, panel).coef()["noisy(z)"] == pytest.approx(own["noisy(z)"])
    assert len(calls) == before


def test_pyfixest_gives_its_columns_as_they_were_before_the_effects_went(panel):
    panel["treated"] = 1.0 * (panel.firm < 4)
    model = pf.feols("y ~ x + treated:z + i(year, treated, ref=2001) | firm + year", panel)
    columns = {column.name: column.values for column in read_fitted(model, None).matrix.exogenous}
    used = panel.dropna()
    np.testing.assert_array_equal(columns["x"], used.x)
    np.testing.assert_array_equal(columns["treated:z"], used.treated * used.z)
    np.testing.assert_array_equal(columns["year::2003:treated"], used.treated * (used.year == 2003))


def test_statsmodels_without_a_formula_is_matched_by_its_index(panel):
    model = sm.OLS(panel.y, sm.add_constant(panel[["x", "z"]]), missing="drop").fit()
    expected = by_firm("y ~ x + z", panel).tidy()
    for data in (panel, panel[::-1], panel.dropna()):
        assert_frame_equal(by_firm(model, data).tidy(), expected)
    with pytest.raises(ipt.IptError, match="has changed"):
        by_firm(model, panel[::-1].reset_index(drop=True))


def test_rows_whose_labels_were_reset_are_matched_by_position(panel):
    shuffled = panel.sort_values("z")
    expected = by_firm("y ~ x", panel).tidy()
    for fit in (smf.ols, lambda *args: IV2SLS.from_formula(args[0].replace("~", "~ 1 +"), args[1])):
        model = fit("y ~ x", shuffled).fit()
        for data in (panel, shuffled.reset_index(drop=True), pl.from_pandas(shuffled)):
            assert_frame_equal(by_firm(model, data).tidy(), expected)


def test_columns_may_all_be_transformed_under_their_old_names(panel):
    model = sm.OLS(np.log(panel.w), sm.add_constant(np.exp(panel[["z"]]))).fit()
    expected = by_firm("log(w) ~ exp(z)", panel).tidy().drop(columns="term")
    assert_frame_equal(by_firm(model, panel).tidy().drop(columns="term"), expected)
    with pytest.raises(ipt.IptError, match="has changed"):
        by_firm(model, panel[::-1].reset_index(drop=True))


def test_data_that_was_sorted_in_place_after_the_fit_is_refused(panel):
    model = smf.ols("np.log(w) ~ np.exp(z)", panel).fit()
    for name, column in panel.sort_values("z").items():
        panel[name] = column.to_numpy()
    with pytest.raises(ipt.IptError, match="has changed"):
        by_firm(model)


def _clustered_ols(data, groups):
    return smf.ols("y ~ z", data).fit(cov_type="cluster", cov_kwds={"groups": groups})


CLUSTERED = {
    "a series": lambda data: _clustered_ols(data, data.firm),
    "codes": lambda data: _clustered_ols(data, 100 - data.firm.to_numpy()),
    "afterwards": lambda data: (
        smf.ols("y ~ z", data).fit().get_robustcov_results("cluster", groups=data.firm)
    ),
    "pyfixest": lambda data: pf.feols("y ~ z", data, vcov={"CRV3": "firm"}),
    "linearmodels": lambda data: IV2SLS.from_formula("y ~ 1 + z", data).fit(
        cov_type="clustered", clusters=data.firm
    ),
}


@pytest.mark.parametrize("kind", CLUSTERED)
def test_the_clusters_of_a_model_are_used_or_named(panel, kind):
    model, options = CLUSTERED[kind](panel), {"seed": 1, "draws": 199}
    expected = ipt.cluster_test("y ~ z", panel, "firm", **options).tidy()
    assert_frame_equal(ipt.cluster_test(model, panel, **options).tidy(), expected)
    with pytest.warns(ipt.IptWarning, match="clustered by `firm`"):
        ipt.robust_test(model, panel)


def test_clusters_that_only_bear_the_name_of_a_column_are_not_that_column(panel):
    options = {"method": "jackknife"}
    expected = ipt.cluster_test("y ~ z", panel.assign(pair=panel.firm // 2), "pair", **options)
    found = ipt.cluster_test(_clustered_ols(panel, panel.firm // 2), **options)
    assert_frame_equal(found.tidy(), expected.tidy())


def test_instrumented_models_give_what_the_formula_gives(panel):
    expected = by_firm("y ~ x + sector | d ~ z", panel, weights="w").tidy()
    models = [
        pf.feols("y ~ x + sector | d ~ z", panel, weights="w"),
        pf.feols("y ~ x + sector | d ~ z", panel, weights="w", lean=True),
        IV2SLS.from_formula("y ~ 1 + x + sector + [d ~ z]", panel, weights=panel.w).fit(),
    ]
    for model in models:
        assert_same_rows(by_firm(model, panel).tidy(), expected)
    indexed = panel.set_index(["firm", "year"]).assign(const=1.0)
    model = IV2SLS(indexed.y, indexed[["const", "x"]], indexed.d, indexed.z).fit()
    assert_same_rows(by_firm(model).tidy(), by_firm("y ~ x | d ~ z", panel).tidy())


def test_poisson_models_give_what_the_formula_gives(panel):
    panel["shift"] = panel.z / 4 + np.log(panel.w)
    expected = by_firm("n ~ x + offset(z / 4) + offset(log(w))", panel, family="poisson").tidy()
    offsets = {"offset": panel.z / 4, "exposure": panel.w}
    models = [
        smf.glm("n ~ x", panel, family=POISSON, **offsets).fit(),
        smf.poisson("n ~ x", panel, **offsets).fit(disp=0),
        pf.fepois("n ~ x", panel, offset="shift"),
    ]
    for model in models:
        assert_frame_equal(by_firm(model).tidy(), expected, rtol=1e-4)
    assert_frame_equal(by_firm("n ~ x", panel, family="poisson", offset="shift").tidy(), expected)
    weighted = smf.glm("n ~ x", panel, family=POISSON, var_weights=panel.w).fit()
    assert by_firm(weighted).coef()["x"] == pytest.approx(weighted.params["x"])


@pytest.mark.filterwarnings("ignore:(?s).*separat")
def test_the_rows_that_fepois_found_separated_are_left_out(panel):
    panel.loc[panel.firm == 5, "n"] = 0
    model = pf.fepois("n ~ x + np.log(w) | firm + year", panel, weights="w")
    for data in (None, panel):
        fit = by_firm(model, data)
        assert fit.glance().nobs_used.item() == model._N
        assert fit.coef().to_dict() == pytest.approx(model.coef().to_dict(), rel=1e-5)


LISTED = {
    "OLS": ("y ~ x + z", lambda f, data: smf.ols(f, data).fit(), {}),
    "WLS": ("y ~ x + z", lambda f, data: smf.wls(f, data, weights=data.w).fit(), {"weights": "w"}),
    "feols": ("y ~ x + z | firm + year", pf.feols, {}),
    "feols, instruments": ("y ~ x | year | d ~ z", pf.feols, {}),
    "IV2SLS": (
        "y ~ x | d ~ z",
        lambda _, data: IV2SLS.from_formula("y ~ 1 + x + [d ~ z]", data).fit(),
        {},
    ),
    "GLM": ("n ~ x", lambda f, data: smf.glm(f, data, family=POISSON).fit(), {"family": "poisson"}),
    "Poisson": ("n ~ x", lambda f, data: smf.poisson(f, data).fit(disp=0), {"family": "poisson"}),
    "fepois": ("n ~ x + z | firm + year", pf.fepois, {"family": "poisson"}),
}


@pytest.mark.parametrize("kind", LISTED)
def test_every_listed_model_gives_the_tests_of_its_formula(panel, kind):
    formula, fit, options = LISTED[kind]
    panel["d"] += panel.w
    model = fit(formula, panel)
    assert_same_rows(by_firm(model, panel).tidy(), by_firm(formula, panel, **options).tidy())
    for method in ("sign", "permute"):
        draws = {"method": method, "draws": 99, "seed": 1}
        assert_same_rows(
            ipt.cluster_test(model, panel, "firm", **draws).tidy(),
            ipt.cluster_test(formula, panel, "firm", **draws, **options).tidy(),
        )
