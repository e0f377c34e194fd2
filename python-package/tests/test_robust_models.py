"""Instruments and contrasts."""

import pickle
import re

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


@pytest.mark.parametrize(
    ("name", "formula", "cluster"),
    [
        (
            "log_of_gravity",
            "np.log1p(trade) ~ border | exporter | lypim ~ lyim + landl_im",
            "importer",
        ),
        (
            "eu_trade",
            "np.log(Euros) ~ 1 | Origin + Product | dist_km ~ np.log(dist_km)",
            "Destination",
        ),
    ],
)
def test_two_stage_least_squares_on_trade_equals_pyfixest(real_data, name, formula, cluster):
    pyfixest = pytest.importorskip("pyfixest")
    data = real_data(name)
    precise = pyfixest.MapDemeaner(fixef_tol=1e-10)
    peer = pyfixest.feols(formula, data, vcov={"CRV1": cluster}, demeaner=precise)
    assert_same_errors(ipt.robust_test(formula, data, cluster), peer)


@pytest.mark.parametrize("test", [ipt.cluster_test, ipt.wild_test])
@pytest.mark.parametrize("instruments", [["z"], ["z", "w"]])
def test_the_anderson_rubin_set_of_independent_rows_is_close_to_ivmodels(test, instruments):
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
    fit = test(f"y ~ x | d ~ {' + '.join(instruments)}", data, draws=1999, seed=1)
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


def with_known_shapes():
    """Errors that are orthogonal to the instruments, so that each set's shape is no accident."""
    data = instrumented(400, 1).assign(g=np.arange(400) // 20, t=np.arange(400) % 20)
    basis = data[["x", "z", "w"]].assign(one=1).to_numpy()
    left = data[["y", "d"]] - basis @ np.linalg.lstsq(basis, data[["y", "d"]], rcond=None)[0]
    return data.assign(noise=left.y, unrelated=left.d, invalid=data.y + 3 * data.z)


@pytest.mark.parametrize("test", [ipt.cluster_test, ipt.invariant_test, ipt.wild_test])
@pytest.mark.parametrize(
    ("formula", "words", "shown"),
    [
        ("y ~ x | I(unrelated + z / 100) ~ z", "two rays", r"\(-Inf, \S+\] U \[\S+, Inf\)"),
        ("noise ~ x | I(unrelated + z / 100) ~ z", "the whole line", r"\(-Inf, Inf\)"),
        ("invalid ~ x | d ~ z + w", "empty", "empty"),
    ],
)
def test_a_set_that_is_no_interval_prints_as_what_it_is(test, formula, words, shown):
    with pytest.warns(ipt.IptWarning, match=f"confidence set .* is {words}") as heard:
        fit = test(formula, with_known_shapes(), ipt.clustered("g", time="t"), seed=1)
    assert len(heard) == 1
    assert re.fullmatch(shown, fit.tidy().conf_set.item())
    assert re.search(f"95% set.*\n.*{shown}", str(fit))


@pytest.mark.parametrize(
    "test", [ipt.cluster_test, ipt.invariant_test, ipt.robust_test, ipt.wild_test]
)
def test_instruments_that_cannot_serve_are_named(test):
    data, design = with_known_shapes(), ipt.clustered("g", time="t")
    with pytest.raises(ipt.IptError, match=r"too few instruments: 1 instrument \(`z`\)"):
        test("y ~ 1 | d + x ~ z", data, design)
    with pytest.raises(ipt.IptError, match=r"`sqrt\(g\)` is absorbed by the fixed effects"):
        test("y ~ x | g | d ~ sqrt(g)", data, design)
    with pytest.warns(ipt.IptWarning, match=r"were dropped: `I\(2 \* z\)`"):
        test("y ~ x | d ~ z + I(2 * z)", data, design)


@pytest.mark.parametrize("test", ["robust_test", "wild_test"])
def test_a_contrast_gives_the_result_of_the_model_rewritten_by_hand(test):
    data = instrumented(200, 1).eval("half = z / 2\nrest = x + z / 2")
    extra = {"seed": 1, "draws": 199} if test == "wild_test" else {"vcov": "hc3"}
    fit = getattr(ipt, test)("y ~ z + x", data, contrast={"z": 2, "x": -1}, **extra)
    by_hand = getattr(ipt, test)("y ~ half + rest", data, terms="half", **extra)
    pd.testing.assert_frame_equal(
        fit.tidy().drop(columns="term"), by_hand.tidy().drop(columns="term")
    )
