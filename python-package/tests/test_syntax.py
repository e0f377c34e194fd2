import subprocess
import sys

import numpy as np

from ipt._syntax import read_simple_sum, read_with_formulaic

PIECES = [
    *("x", "z_2", "_w", "`x`", "log(x)", "np.log(x)", "I(log1p(x))", "C(x)", "I", "e1", "log"),
    *("0", "1", "2", "", ".", "x:z", "x - z", "log(x", "log(x))", "log( x)", "I(x", "z)", "`a b`"),
    *("in", "log(lambda)", "True", "1x", "x.y", "\u00e9"),
]


def test_a_simple_sum_is_read_as_formulaic_reads_it():
    rng = np.random.default_rng(1)
    read = 0
    for _ in range(3000):
        text = rng.choice(["+", " + "]).join(rng.choice(PIECES, rng.integers(1, 5)))
        terms = read_simple_sum(text)
        if terms is not None:
            read += 1
            assert list(terms.items()) == list(read_with_formulaic(text, ()).items()), text
    assert read > 300


def test_a_simple_formula_does_not_import_formulaic():
    code = (
        "import sys, ipt; trade = ipt.simulate_data('gravity', seed=1, countries=9);"
        "ipt.robust_test('exp(log_trade) ~ np.sqrt(border) + log_distance | exporter', trade);"
        "sys.exit('formulaic' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_chain_of_methods_is_one_factor():
    chain = "x.map({1: ').'}).fillna(0)"
    terms = read_with_formulaic(f"0 + (z + {chain}):log(w).diff() + I(f(x).y) + d['a'].b", ())
    assert list(terms) == ["I(f(x).y)", "d['a'].b", "z:log(w).diff()", f"{chain}:log(w).diff()"]
    assert terms[f"{chain}:log(w).diff()"] == ((chain, "python"), ("log(w).diff()", "python"))
