"""Whatever a public function is given, it returns a finite answer or raises our error, and leaves
its input as it was. IPT_CASES sets the number of seeds for each function."""

import faulthandler
import inspect
import os
import pickle
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from odd_input import DESIGNS, FORMULAS, VALUES, odd_frame, odd_matrix, pick

import ipt

CASES = int(os.environ.get("IPT_CASES", "150"))
HANG_SECONDS = 120
PAIRS, FIRMS = ipt.dyadic("i", "j"), ipt.clustered("i")
SHARED = {
    "terms": ["x"],
    "null": [1],
    "conf_level": [0.5, 0.99],
    "alternative": ["greater", "less"],
    "weights": ["w"],
    "joint": [True],
    "studentize": [True, False],
    "threads": [1, 3],
}
TESTS = ["wild", ["robust", "residual"], {"CR2": {"test": "robust", "vcov": "cr2"}}]

# For each function of a model: arguments with which it runs, and sound values of its own options.
MODELS = {
    "invariant_test": (
        {"design": PAIRS},
        {
            "method": ["exact", "paired"],
            "permutations": [1, 3, 6],
            "permute": ["all", "within"],
            "missing": ["blocks", "largest_block"],
            "cell_size": [1, "auto"],
            "repeats": [3],
        },
    ),
    "robust_test": (
        {"design": FIRMS},
        {"vcov": ["iid", "hc2", "hc3", "cluster_sum", "cr2", "cr3", "dyadic", "dn", "dn_hac"]},
    ),
    "wild_test": ({"design": FIRMS, "draws": 99}, {"distribution": ["webb"], "bootstrap_by": "ij"}),
    "residual_test": (
        {"draws": 99},
        {
            "invariance": ["sign", "both", "reflect"],
            "contrast": [{"x": 2}],
            "order_by": ["w"],
            "penalty": [1, "cv"],
        },
    ),
    "qap_test": (
        {"design": PAIRS, "draws": 99},
        {"permute": ["outcome", "covariate_residual", "outcome_residual"]},
    ),
    "placebo_test": (
        {"design": FIRMS, "treatment": "treated"},
        {
            "post": ["post"],
            "family": ["probit", "logit"],
            "method": ["ibragimov_muller", "sign_change"],
            "adjust": [True, False],
        },
    ),
    "compare_tests": ({"design": FIRMS, "draws": 99}, {"tests": TESTS}),
    "simulate_power": (
        {"design": FIRMS, "term": "x", "replications": 5},
        {"tests": TESTS, "errors": ["cauchy"], "effects": [[0, 1]], "heteroskedasticity": [2]},
    ),
}
SCENARIOS = {
    "gravity": ["countries"],
    "panel": ["states", "years", "rho", "controls"],
    "one_way": ["clusters", "cluster_size", "covariate"],
    "ordered_nodes": ["n", "k", "rho", "gamma"],
    "autocorrelated": ["periods", "rho"],
    "placebo_linear": ["treated", "controls", "dependence"],
}


def vary(rng, function, arguments, sound=()):
    """Sets some of a function's options to sound values, and sometimes one to any value."""
    parameters = inspect.signature(function).parameters
    names = [
        name for name, p in parameters.items() if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
    ]
    if "seed" in names:
        arguments["seed"] = 1
    for name, values in {**SHARED, **dict(sound)}.items():
        if name in names and rng.random() < 0.2:
            arguments[name] = pick(rng, values)
    if rng.random() < 0.3:
        arguments[pick(rng, names)] = pick(rng, VALUES)
    return arguments


def model_arguments(rng, name):
    start, sound = MODELS[name]
    arguments = {"formula": "y ~ x", "data": odd_frame(rng), **start}
    if rng.random() < 0.5:
        arguments["formula"] = pick(rng, FORMULAS)
    if rng.random() < 0.3:
        arguments["design"] = pick(rng, DESIGNS)
    if name == "qap_test" and rng.random() < 0.2:
        arguments.update(data={column: odd_matrix(rng) for column in "yxz"}, design=None)
    return vary(rng, getattr(ipt, name), arguments, sound)


def scenario_arguments(rng, function, **start):
    scenario = pick(rng, list(SCENARIOS))
    odd = {pick(rng, [*SCENARIOS[scenario], "effect", "other"]): pick(rng, VALUES)}
    return vary(
        rng, function, {"scenario": scenario, **start, **(odd if rng.random() < 0.7 else {})}
    )


ARGUMENTS = {
    **{name: lambda rng, name=name: model_arguments(rng, name) for name in MODELS},
    "mantel_test": lambda rng: vary(
        rng,
        ipt.mantel_test,
        {"a": odd_matrix(rng), "b": odd_matrix(rng), "draws": 99},
        {"correlation": ["spearman"]},
    ),
    "balanced_clusters": lambda rng: vary(
        rng, ipt.balanced_clusters, {"data": odd_frame(rng), "by": "treated"}, {"by": ["t", "x"]}
    ),
    "simulate_data": lambda rng: scenario_arguments(rng, ipt.simulate_data),
    "simulate_study": lambda rng: scenario_arguments(
        rng, ipt.simulate_study, tests="robust", replications=2
    ),
}


def attempt(function, *args, **arguments):
    """Returns the answer, or None for our own error."""
    try:
        return function(*args, **arguments)
    except ipt.IptError as error:
        assert "fault of its own" not in str(error)
        assert "java." not in str(error)
        return None


def says(answer, pattern):
    return re.search(pattern, " ".join(answer.notes))


def check_result(fit, joint, rng):
    table = fit.tidy()
    ran = table.p_value.notna()
    assert ran.all() or says(fit, "results are missing|Could not run"), fit
    table = table[ran]
    estimated = table[table.estimate.notna()]
    assert table.p_value.between(0, 1).all(), fit
    assert np.isfinite(estimated.estimate).all(), fit
    assert len(estimated) == len(table) or joint, fit
    assert (estimated.conf_low <= estimated.conf_high).all() or says(
        fit, "no standard error, interval|empty: every"
    ), fit

    def sometimes(sound):
        return sound if rng.random() < 0.7 else pick(rng, VALUES)

    attempt(fit.tidy, sometimes(0.8))
    attempt(fit.confint, sometimes(0.8), sometimes(None))
    covariance = attempt(fit.vcov)
    assert (
        covariance is None
        or np.isfinite(covariance).all(axis=None)
        or says(fit, "whose results are missing")
    ), fit
    p_values = attempt(ipt.p_values, fit, sometimes([-1e50, 0.3]), sometimes(None))
    assert p_values is None or not ran.all() or np.all((p_values >= 0) & (p_values <= 1)), fit
    if rng.random() < 0.1:
        kind = pick(rng, ["estimates", "p_values", "cells"])
        attempt(fit.plot, sometimes(kind), sometimes(None), sometimes(None))
        pyplot.close("all")


def check_case(name, seed):
    """Tells whether the call gave an answer."""
    rng = np.random.default_rng([seed, *name.encode()])
    arguments = ARGUMENTS[name](rng)
    before = pickle.loads(pickle.dumps(arguments))
    answer = attempt(getattr(ipt, name), **arguments)
    for key, value in arguments.items():
        if isinstance(value, pd.DataFrame):
            pd.testing.assert_frame_equal(value, before[key], check_exact=True)
        elif type(value) is not object:
            assert repr(value) == repr(before[key])
    if isinstance(answer, ipt.Result):
        check_result(answer, arguments.get("joint"), rng)
    elif isinstance(answer, ipt.Power):
        table = answer.tidy()
        assert table.rate.between(0, 1).all() or says(answer, "could not run"), answer
    elif isinstance(answer, pd.DataFrame):
        assert np.isfinite(answer.select_dtypes("number")).all(axis=None)
    return answer is not None


@pytest.mark.parametrize("name", ARGUMENTS)
def test_odd_input_gives_an_answer_or_our_error(name):
    answered = 0
    for seed in range(CASES):
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ipt.IptWarning)
                answered += check_case(name, seed)
        except Exception as error:
            raise AssertionError(f'check_case("{name}", {seed}) failed') from error
        finally:
            faulthandler.cancel_dump_traceback_later()
    assert 0.05 * CASES < answered < CASES


def test_odd_designs_give_an_answer_or_our_error():
    data = pd.DataFrame({"y": np.sin(range(12)), "i": np.arange(12) % 4, "j": np.arange(12) % 3})
    for value in VALUES:
        designs = [
            attempt(ipt.clustered, value),
            attempt(ipt.clustered, "i", time=value),
            attempt(ipt.dyadic, "i", value),
            *(attempt(ipt.dyadic, "i", "j", **{key: value}) for key in ("directed", "order")),
        ]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ipt.IptWarning)
            fits = [attempt(ipt.robust_test, "y ~ 1", data, design) for design in designs]
        assert all(0 <= fit.tidy().p_value.item() <= 1 for fit in fits if fit)
