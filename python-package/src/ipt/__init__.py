"""Regression inference for clustered, dyadic and incomplete data."""

from ipt._cluster import cluster_test
from ipt._designs import Design, clustered, dyadic
from ipt._engine_info import engine_info
from ipt._errors import IptError, IptWarning
from ipt._event import event_study
from ipt._invariant import invariant_test
from ipt._mantel import mantel_test
from ipt._placebo import placebo_test
from ipt._power import Power
from ipt._qap import qap_test
from ipt._residual import balanced_clusters, residual_test
from ipt._result import Result, p_values
from ipt._robust import robust_test
from ipt._simulate_data import simulate_data
from ipt._studies import compare_tests, simulate_power, simulate_study
from ipt._table import results_table
from ipt._wild import wild_test

__version__ = "0.1.0"

__all__ = [
    "Design",
    "IptError",
    "IptWarning",
    "Power",
    "Result",
    "balanced_clusters",
    "cluster_test",
    "clustered",
    "compare_tests",
    "dyadic",
    "engine_info",
    "event_study",
    "invariant_test",
    "mantel_test",
    "p_values",
    "placebo_test",
    "qap_test",
    "residual_test",
    "results_table",
    "robust_test",
    "simulate_data",
    "simulate_power",
    "simulate_study",
    "wild_test",
]
