import pickle

import numpy as np
import pandas as pd
import pyfixest
import pytest
import statsmodels.formula.api as smf
from panels import firm_panel

import ipt

pytestmark = pytest.mark.filterwarnings("ignore::ipt.IptWarning")
QUICK = {"draws": 199, "seed": 1}
FIRMS = ipt.clustered("firm", time="year")


def numbers(fit):
    return fit.tidy()[["estimate", "p_value", "conf_low", "conf_high"]].to_numpy()


def test_a_fitted_model_brings_its_clusters(real_data):
    guns = real_data("guns").eval("y = log(violent)")
    formula = "y ~ law + density | state + year"
    model = pyfixest.feols(formula, guns, vcov={"CRV1": "state"})
    fit = ipt.cluster_test(model, **QUICK)
    np.testing.assert_allclose(fit.coef(), model.coef(), rtol=1e-8)
    pd.testing.assert_frame_equal(
        fit.tidy(), ipt.cluster_test(formula, guns, "state", **QUICK).tidy()
    )


@pytest.mark.parametrize("method", ["sign", "permute"])
def test_dummies_in_statsmodels_give_what_fixed_effects_give(method):
    panel = firm_panel()
    model = smf.ols("y ~ x + C(firm) + C(year)", panel).fit()
    options = {"design": "firm", "terms": "x", "method": method, **QUICK}
    np.testing.assert_allclose(
        numbers(ipt.cluster_test(model, **options)),
        numbers(ipt.cluster_test("y ~ x | firm + year", panel, **options)),
        rtol=1e-8,
    )


@pytest.mark.parametrize(
    ("name", "formula", "cluster"),
    [
        ("awards", "Bagrut_status ~ treated | pair", "school_id"),
        ("star", "math ~ small | school", "teacher"),
    ],
)
def test_stratified_experiments_give_finite_intervals(real_data, name, formula, cluster):
    assert np.isfinite(numbers(ipt.cluster_test(formula, real_data(name), cluster, seed=1))).all()


@pytest.mark.parametrize(
    ("test", "options"),
    [
        (ipt.cluster_test, QUICK),
        (ipt.invariant_test, {"seed": 1}),
        (ipt.robust_test, {}),
        (ipt.wild_test, QUICK),
    ],
)
def test_a_contrast_is_the_coefficient_of_the_model_rewritten_by_hand(test, options):
    panel = firm_panel().eval("half = x / 2").eval("rest = z + half")
    np.testing.assert_allclose(
        numbers(test("y ~ x + z | year", panel, FIRMS, contrast={"x": 2, "z": -1}, **options)),
        numbers(test("y ~ half + rest | year", panel, FIRMS, terms="half", **options)),
        rtol=1e-8,
    )


def test_a_saved_result_gives_the_intervals_of_another_level():
    model, options = ("y ~ x", firm_panel(), FIRMS), {"method": "both", **QUICK}
    fit = pickle.loads(pickle.dumps(ipt.cluster_test(*model, **options)))
    again = ipt.cluster_test(*model, conf_level=0.8, **options)
    pd.testing.assert_frame_equal(fit.confint(0.8), again.confint())


def test_a_null_at_which_the_instrument_fits_exactly_is_rejected():
    panel = firm_panel().eval("d = z + y / 2")
    fit = ipt.cluster_test("y ~ x | d ~ z", panel, "firm", method="permute", **QUICK)
    assert ipt.p_values(fit, 2) == pytest.approx(1 / 200)
    assert fit.confint().iloc[0, 1] < 1


def test_bad_input_names_its_cause():
    panel = firm_panel()
    with pytest.raises(ipt.IptError, match=r"`year`.*within"):
        ipt.cluster_test("y ~ x", panel, "firm", strata="year")
    with pytest.raises(ipt.IptError, match="`one`"):
        ipt.cluster_test("y ~ x", panel.assign(one=1), "one")
    with pytest.warns(ipt.IptWarning, match="no draw can see"):
        ipt.cluster_test("y ~ year", panel, FIRMS, method="permute")
