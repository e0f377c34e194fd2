import numpy as np
import pyfixest
import pytest
from panels import firm_panel

import ipt

pytestmark = pytest.mark.filterwarnings("ignore::ipt.IptWarning")


@pytest.mark.parametrize("estimator", ["sun_abraham", "twfe"])
@pytest.mark.parametrize(("controls", "weights"), [("1", None), ("unemployrt + poverty", "popwt")])
def test_estimates_are_means_of_pyfixests_coefficients(real_data, estimator, controls, weights):
    castle = real_data("castle").eval("since = year - first_year").assign(one=1)
    treated = castle[castle["since"].notna() & (castle["since"] != -1)]
    keys = ["since"] if estimator == "twfe" else ["since", "first_year"]
    cell = treated.groupby(keys).ngroup()
    dummies = {f"cell{c}": 1.0 * (cell.reindex(castle.index) == c) for c in cell.unique()}
    formula = f"l_homicide ~ {controls} + {' + '.join(dummies)} | state + year"
    peer = pyfixest.feols(formula, castle.assign(**dummies), weights=weights).coef()
    effects = peer[[f"cell{c}" for c in cell]].to_numpy()

    def mean(rows):
        return np.average(effects[rows], weights=treated[weights or "one"][rows])

    expected = {f"time::{k:.0f}": mean(treated["since"] == k) for k in np.unique(treated["since"])}
    expected["average"] = mean(treated["since"] >= 0)
    fit = ipt.event_study(
        f"l_homicide ~ {controls}",
        *(castle, "state", "year", "first_year"),
        estimator=estimator,
        weights=weights,
        method="sign",
        draws=39,
    )
    assert fit.coef().drop("leads").to_dict() == pytest.approx(expected, abs=1e-8)


def test_a_period_that_few_states_reach_gets_permutations_and_a_warning(real_data):
    guns = real_data("guns")
    guns["start"] = guns["year"].where(guns["law"] == 1).groupby(guns["state"]).transform("min")
    last = (guns["year"] - guns["start"])[guns["start"] > guns["year"].min()].max()
    with pytest.warns(ipt.IptWarning, match="Fewer than six"):
        fit = ipt.event_study(
            "log(violent) ~ 1", guns, "state", "year", "start", terms=f"time::{last:.0f}", draws=99
        )
    assert list(fit.tidy()["method"]) == ["permute"]


@pytest.mark.parametrize(
    ("start", "options", "message"),
    [
        ("2003 + firm % 2", {}, "untreated"),
        ("2003 + firm % 8 + (x > 2)", {}, "`start`.*within"),
        ("2003 + firm % 8", {"window": (-2, 2), "reference": -3}, "`reference`.*`window`"),
    ],
)
def test_bad_input_names_its_cause(start, options, message):
    panel = firm_panel().eval(f"start = {start}")
    with pytest.raises(ipt.IptError, match=message):
        ipt.event_study("y ~ 1", panel, "firm", "year", "start", **options)
