"""Poisson regression against pyfixest and statsmodels: estimates, errors and separated rows."""

import numpy as np
import pandas as pd
import pyfixest as pf
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf

import ipt

pytestmark = pytest.mark.filterwarnings(
    "ignore:The (inplace|'lsuffix')", "ignore:(?s).*(separat|collinear)", "ignore:Three clusters"
)

PRECISE = {"iwls_tol": 1e-13, "iwls_maxiter": 100, "demeaner": pf.MapDemeaner(fixef_tol=1e-11)}


def poisson(formula, data, cluster, **options):
    return ipt.robust_test(formula, data, cluster, family="poisson", vcov="cluster", **options)


def assert_same_errors(fit, estimates, errors):
    table = fit.tidy().set_index("term")
    np.testing.assert_allclose(table["estimate"], estimates[table.index], rtol=1e-6)
    np.testing.assert_allclose(table["std_error"], errors[table.index], rtol=1e-6)


@pytest.fixture
def counts():
    rng = np.random.default_rng(1)
    firm, year = np.indices((30, 8)).reshape(2, -1)
    x, z, size = rng.normal(size=(3, 240))
    y = rng.poisson(np.exp(0.3 + x / 2 + size / 4)) * rng.uniform(0.5, 1.5, 240)
    weights = rng.uniform(1, 3, 240)
    return pd.DataFrame(dict(firm=firm, year=year, x=x, z=z, size=size, y=y, w=weights))


@pytest.mark.parametrize(
    ("name", "formula", "cluster"),
    [
        ("cigarettes", "packs ~ log(price) + log(income) | year", "state"),
        ("log_of_gravity", "trade ~ ldist + border + comlang | exporter + importer", "exporter"),
        ("eu_trade", "Euros ~ log(dist_km) | Origin + Destination + Product + Year", "Origin"),
        ("eu_trade", "Euros ~ log(dist_km) | Origin^Year + Destination^Year + Product", "Product"),
    ],
)
def test_one_cluster_column_equals_pyfixest(real_data, name, formula, cluster):
    data = real_data(name)
    peer = pf.fepois(formula, data, vcov={"CRV1": cluster}, **PRECISE)
    assert_same_errors(poisson(formula, data, cluster), peer.coef(), peer.se())


def test_weights_offsets_and_fractions_equal_pyfixest_and_statsmodels(counts):
    options = {"weights": "w", "offset": "size"}
    peer = pf.fepois("y ~ x + z | firm + year", counts, {"CRV1": "firm"}, **options, **PRECISE)
    fit = poisson("y ~ x + z | firm + year", counts, "firm", **options)
    assert_same_errors(fit, peer.coef(), peer.se())
    family = sm.families.Poisson()
    model = smf.glm("y ~ x + z", counts, family=family, offset=counts["size"], var_weights=counts.w)
    peer = model.fit(cov_type="HC0", tol=1e-13)
    fit = ipt.robust_test("y ~ x + z", counts, family="poisson", vcov="hc0", **options)
    assert_same_errors(fit, peer.params, peer.bse)


SEPARATIONS = {
    "an effect": lambda data, rows: data.assign(firm=data.firm.mask(rows, 99)),
    "one dummy": lambda data, rows: data.assign(z=1.0 * rows),
    "two regressors": lambda data, rows: data.assign(z=2 * data.x + rows * data.w),
    "a regressor and an effect": lambda data, rows: data.assign(z=data.year**2 - rows * data.w),
}


@pytest.mark.parametrize("kind", SEPARATIONS)
def test_the_separated_rows_are_those_that_pyfixest_drops(counts, kind):
    rows = (counts.y == 0) & (counts.index % 5 == 0)
    data = SEPARATIONS[kind](counts, rows).assign(row=counts.index)
    formula = "y ~ x + z | firm + year"
    with pytest.warns(UserWarning, match="separation"):
        kept = pf.fepois(formula, data, separation_check=["fe", "ir"])._data.row
    assert set(data.row) - set(kept) == set(data.row[rows])
    fit = poisson(formula, data, "firm")
    assert fit.glance()[["nobs", "nobs_used"]].iloc[0].tolist() == [len(data), len(kept)]
    assert any(note.startswith(f"Dropped {rows.sum()} separated rows") for note in fit.notes)
    estimable = formula if kind == "an effect" else formula.replace(" + z", "")
    peer = pf.fepois(estimable, data.loc[kept], {"CRV1": "firm"}, **PRECISE)
    assert list(fit.coef().index) == list(peer.coef().index)
    assert_same_errors(fit, peer.coef(), peer.se())


@pytest.mark.parametrize("test", [ipt.cluster_test, ipt.robust_test])
@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("x ~ z", r"`x` is negative in \d+ rows"),
        ("I(0 * y) ~ x", "zero in every row"),
        ("y ~ I(1.0 * (y == 0))", "no estimate because of separation"),
        ("y ~ x + offset(1e4 * w)", "did not converge. The offset"),
        ("y ~ 1 | x ~ z", "cannot have instruments"),
    ],
)
def test_bad_input_is_named(counts, test, formula, message):
    with pytest.raises(ipt.IptError, match=message):
        test(formula, counts, "firm", family="poisson")
