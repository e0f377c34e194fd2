import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

import ipt


def networks(nodes, directed=False):
    rng = np.random.default_rng(1)
    y, x, z = rng.normal(size=(3, nodes, nodes)) + rng.normal(size=(3, nodes, 1))
    matrices = {"y": y + x / 5 + z, "x": x + z / 2, "z": z}
    return matrices if directed else {name: m + m.T for name, m in matrices.items()}


def labelled(matrix):
    labels = [f"node {i}" for i in range(len(matrix))]
    return pd.DataFrame(matrix, index=labels, columns=labels)


def test_six_nodes_give_the_p_value_of_a_full_enumeration():
    data = networks(6, directed=True)
    pairs = ~np.eye(6, dtype=bool)

    def slope(order):
        columns = [data["x"][np.ix_(order, order)][pairs], data["z"][pairs], np.ones(30)]
        return np.linalg.lstsq(np.transpose(columns), data["y"][pairs], rcond=None)[0][0]

    slopes = np.array([slope(order) for order in itertools.permutations(range(6))])
    row = ipt.qap_test("y ~ x + z", data, terms="x", studentize=False).tidy()
    assert row["estimate"].item() == pytest.approx(slopes[0], rel=1e-12)
    assert row["p_value"].item() == np.mean(abs(slopes) >= abs(slopes[0]))


def test_mantel_on_six_nodes_is_a_full_enumeration():
    data = networks(6)
    pairs = np.tri(6, k=-1, dtype=bool)
    moved = [data["x"][np.ix_(order, order)][pairs] for order in itertools.permutations(range(6))]
    correlations = np.corrcoef(data["y"][pairs], moved)[0, 1:]
    row = ipt.mantel_test(data["y"], data["x"], studentize=False).tidy()
    assert row["p_value"].item() == np.mean(abs(correlations) >= abs(correlations[0]))


@pytest.mark.parametrize("directed", [False, True])
def test_an_edge_list_and_matrices_in_any_order_give_one_result(directed):
    data = {name: labelled(matrix) for name, matrix in networks(12, directed).items()}
    edges = pd.DataFrame({name: frame.stack() for name, frame in data.items()})
    edges = edges.rename_axis(["i", "j"]).reset_index().query("i != j" if directed else "i > j")
    shuffled = {
        name: frame.sample(frac=1, random_state=seed).sample(frac=1, random_state=9, axis=1)
        for seed, (name, frame) in enumerate(data.items())
    }
    expected = ipt.qap_test("y ~ x + z", edges, ipt.dyadic("i", "j"), seed=1).tidy()
    assert ipt.qap_test("y ~ x + z", data, seed=1).tidy().equals(expected)
    assert ipt.qap_test("y ~ x + z", shuffled, seed=1).tidy().equals(expected)


@pytest.mark.parametrize(
    "run",
    [
        lambda data, **options: ipt.qap_test("y ~ x + z", data, terms="x", seed=1, **options),
        lambda data, **options: ipt.mantel_test(data["y"], data["x"], seed=1, **options),
    ],
)
def test_a_saved_result_answers_other_nulls_and_levels(run):
    saved = pickle.loads(pickle.dumps(run(networks(12))))
    other = run(networks(12), null=0.3, conf_level=0.8)
    assert ipt.p_values(saved, 0.3).item() == other.tidy()["p_value"].item()
    assert saved.confint(0.8).equals(other.confint())


@pytest.mark.parametrize("correlation", ["pearson", "spearman"])
def test_mantel_agrees_with_scikit_bio(correlation):
    distance = pytest.importorskip("skbio.stats.distance")
    a, b = (pdist(points) for points in np.random.default_rng(1).normal(size=(2, 25, 2)))
    statistic, p_value, _ = distance.mantel(a, b, correlation, permutations=9999, seed=1)
    row = ipt.mantel_test(a, b, False, correlation, 9999, seed=1).tidy()
    assert row["estimate"].item() == pytest.approx(statistic, abs=1e-12)
    assert row["p_value"].item() == pytest.approx(p_value, abs=4 * np.sqrt(0.5 / 9999))
    ids = [str(i) for i in range(25)]
    first, second = distance.DistanceMatrix(a, ids), distance.DistanceMatrix(b, ids)
    fit = ipt.mantel_test(first, second.filter(ids[::-1]), False, correlation, 9999, seed=1)
    assert fit.tidy().equals(row)


@pytest.mark.parametrize(
    "convert", [squareform, np.asfortranarray, np.ndarray.tolist, sparse.csr_matrix]
)
def test_every_form_of_a_matrix_gives_one_result(convert):
    a, b = (squareform(pdist(points)) for points in np.random.default_rng(1).normal(size=(2, 9, 2)))
    expected = ipt.mantel_test(a, b, seed=1).tidy()
    assert ipt.mantel_test(a, convert(b), seed=1).tidy().equals(expected)


@pytest.mark.parametrize(
    "convert", [np.array, lambda x: np.ma.masked_equal(np.nan_to_num(x), 0), pd.DataFrame]
)
def test_missing_pairs_are_left_out_with_a_warning(convert):
    data = networks(9, directed=True)
    data["x"][2, 5] = np.nan
    kept = ~np.eye(9, dtype=bool) & ~np.isnan(data["x"])
    a, b = convert(data["y"]), convert(data["x"])
    with pytest.warns(ipt.IptWarning, match="1 of the 72 possible pairs"):
        fit = ipt.mantel_test(a, b.astype("Float64") if isinstance(b, pd.DataFrame) else b)
    assert fit.coef().item() == pytest.approx(np.corrcoef(data["y"][kept], data["x"][kept])[0, 1])


@pytest.mark.parametrize(
    ("b", "message"),
    [
        (np.ones((5, 4)), "`b` must be a square matrix.*5 x 4"),
        (np.ones((5, 5, 5)), "5 x 5 x 5"),
        (3.0, "a single value"),
        (np.ones(11), "`b` is a vector of 11 values"),
        (labelled(np.ones((5, 5))), "`b` is constant"),
        (labelled(np.eye(4)), '"node 4" is only in `a`'),
        (labelled(np.eye(5)).rename(columns={"node 1": "x"}), '"x" is only in its columns'),
        (np.full((5, 5), "1"), "not real numbers"),
        ([[1, 2], [3]], "rows of different lengths"),
    ],
)
def test_bad_matrices_are_errors_that_name_the_culprit(b, message):
    with pytest.raises(ipt.IptError, match=message):
        ipt.mantel_test(labelled(networks(5)["y"]), b)


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (np.ones((5, 4)), "`x` must be a square matrix.*5 x 4"),
        (labelled(np.eye(4)), '"node 4" is only in `y`'),
        (labelled(np.full((5, 5), 2)), "`x` is constant"),
    ],
)
def test_a_bad_regressor_is_named(x, message):
    with pytest.raises(ipt.IptError, match=message):
        ipt.qap_test("y ~ x", {"y": labelled(networks(5)["y"]), "x": x})


def test_a_pair_listed_twice_is_named():
    edges = ipt.simulate_data("qap_regression", seed=1, nodes=5).iloc[[*range(10), 1]]
    with pytest.raises(ipt.IptError, match=r'"1" and "3".*listed twice'):
        ipt.qap_test("y ~ x", edges, ipt.dyadic("i", "j"))


@pytest.mark.filterwarnings("ignore:The p-value and the normal interval disagree")
def test_controls_in_any_form_give_the_partial_correlation_and_qaps_p_value():
    data = networks(12)
    data["w"] = data["z"] ** 2
    y, x, z, w = (squareform(matrix, checks=False) for matrix in data.values())
    forms = {
        "z": [data["z"], data["z"].tolist(), list(data["z"]), z, z.tolist(), [z], {"a": z}],
        "z + w": [[data["z"], w], (z.tolist(), w.tolist()), {"z": z, "w": data["w"]}],
    }
    for (terms, given), columns in zip(forms.items(), ([y, x, z], [y, x, z, w]), strict=True):
        precision = np.linalg.inv(np.cov(columns))
        slope = ipt.qap_test(f"y ~ x + {terms}", data, terms="x", seed=1).tidy()
        for controls in given:
            fit = pickle.loads(pickle.dumps(ipt.mantel_test(y, x, controls=controls, seed=1)))
            row = fit.tidy()
            assert row["estimate"].item() == pytest.approx(
                -precision[0, 1] / np.sqrt(precision[0, 0] * precision[1, 1]), rel=1e-10
            )
            assert row["p_value"].item() == slope["p_value"].item()
            assert np.ravel(fit.confint(level=0.5))[0] > row["conf_low"].item()


def test_a_triangle_of_zeros_gets_a_warning():
    data = networks(12)
    with pytest.warns(ipt.IptWarning) as heard:
        ipt.mantel_test(np.triu(data["y"]), np.triu(data["x"]), seed=1)
    assert "One triangle of `a` and `b` holds only zeros" in str(heard[0].message)
