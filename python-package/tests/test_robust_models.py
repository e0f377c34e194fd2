"""robust_test and wild_test beyond plain least squares: instruments, Poisson and contrasts."""

import pickle

import numpy as np
import pandas as pd
import pytest

import ipt

pytestmark = pytest.mark.filterwarnings("ignore:The inplace keyword")


@pytest.fixture
def cigarettes(real_data):
    return real_data("cigarettes").eval("""
        lpacks = log(packs)
        lprice = log(price / cpi)
        lincome = log(income / population / cpi)
        sales = (taxs - tax) / cpi
        excise = tax / cpi
    """)


def instrumented(rows, strength, seed=1):
    z, w, x, shared, own = np.random.default_rng(seed).normal(size=(5, rows))
    d = strength * (z + w) + shared
    return pd.DataFrame({"y": d + x + shared + own, "d": d, "x": x, "z": z, "w": w})


def assert_same_errors(fit, peer):
    table = fit.tidy().set_index("term")
    np.testing.assert_allclose(table["estimate"], peer.coef()[table.index], rtol=1e-6)
    np.testing.assert_allclose(table["std_error"], peer.se()[table.index], rtol=1e-6)


@pytest.mark.parametrize("weights", [None, "population"])
@pytest.mark.parametrize("effects", ["", "| state + year"])
def test_two_stage_least_squares_equals_pyfixest(cigarettes, effects, weights):
    pyfixest = pytest.importorskip("pyfixest")
    formula = f"lpacks ~ lincome {effects} | lprice ~ sales + excise"
    precise = pyfixest.MapDemeaner(fixef_tol=1e-12)
    for vcov, theirs in [("iid", "iid"), ("hc1", "hetero"), ("cluster", {"CRV1": "state"})]:
        peer = pyfixest.feols(formula, cigarettes, vcov=theirs, weights=weights, demeaner=precise)
        fit = ipt.robust_test(
            formula, cigarettes, ipt.clustered("state"), vcov=vcov, weights=weights
        )
        assert_same_errors(fit, peer)


@pytest.mark.filterwarnings("ignore:Three clusters")
@pytest.mark.parametrize(
    ("name", "formula", "cluster"),
    [
        ("log_of_gravity", "trade ~ ldist + border + comlang | exporter + importer", "exporter"),
        ("eu_trade", "Euros ~ log(dist_km) | Origin + Destination + Product + Year", "Origin"),
    ],
)
def test_poisson_with_one_cluster_column_equals_pyfixest(real_data, name, formula, cluster):
    pyfixest = pytest.importorskip("pyfixest")
    trade = real_data(name)
    precise = pyfixest.MapDemeaner(fixef_tol=1e-11)
    peer = pyfixest.fepois(formula, trade, vcov={"CRV1": cluster}, iwls_tol=1e-13, demeaner=precise)
    fit = ipt.robust_test(formula, trade, ipt.clustered(cluster), family="poisson", vcov="cluster")
    assert_same_errors(fit, peer)


@pytest.mark.parametrize("instruments", [["z"], ["z", "w"]])
def test_the_anderson_rubin_set_of_independent_rows_is_close_to_ivmodels(instruments):
    tests = pytest.importorskip("ivmodels.tests")
    data = instrumented(1500, 0.5)
    peer = tests.inverse_anderson_rubin_test(
        Z=data[instruments].to_numpy(),
        X=data[["d"]].to_numpy(),
        y=data["y"].to_numpy(),
        C=data[["x"]].to_numpy(),
    )
    grid = np.linspace(0, 2, 2001)
    low, high = grid[peer(grid[:, None]) <= 0][[0, -1]]
    assert 0 < low < high < 2
    fit = ipt.wild_test(f"y ~ x | d ~ {' + '.join(instruments)}", data, draws=1999, seed=1)
    np.testing.assert_allclose(fit.confint().loc["d"], [low, high], atol=0.07 * (high - low))


def test_a_useless_instrument_gives_an_unbounded_set_that_survives_pickling():
    data = instrumented(200, 0)
    with pytest.warns(ipt.IptWarning, match="below 10.*cluster_test"):
        wald = ipt.robust_test("y ~ x | d ~ z", data)
    with pytest.warns(ipt.IptWarning, match="The confidence set for `d` is"):
        fit = ipt.wild_test("y ~ x | d ~ z", data, draws=999, seed=1)
    saved = pickle.loads(pickle.dumps(fit))
    assert saved.glance()["first_stage_f"].item() == wald.glance()["first_stage_f"].item()
    assert saved.tidy()["conf_set"].item().startswith("(-Inf")
    shifted = ipt.wild_test("I(y - 3 * d) ~ x + z", data, terms="z", draws=999, seed=1)
    assert np.ravel(ipt.p_values(saved, 3)).item() == shifted.tidy()["p_value"].item()


@pytest.mark.parametrize("test", ["robust_test", "wild_test"])
def test_a_contrast_gives_the_result_of_the_model_rewritten_by_hand(test):
    data = instrumented(200, 1).eval("half = z / 2\nrest = x + z / 2")
    extra = {"seed": 1, "draws": 199} if test == "wild_test" else {"vcov": "hc3"}
    fit = getattr(ipt, test)("y ~ z + x", data, contrast={"z": 2, "x": -1}, **extra)
    by_hand = getattr(ipt, test)("y ~ half + rest", data, terms="half", **extra)
    pd.testing.assert_frame_equal(
        fit.tidy().drop(columns="term"), by_hand.tidy().drop(columns="term")
    )
