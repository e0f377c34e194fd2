"""Parquet files through DuckDB and Spark. IPT_BENCH_ROWS sets another size than 200 million.

Each step has a process of its own, so that the peak memory is that of the call alone.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

import duckdb
import numpy as np

import ipt

ROWS = int(os.environ.get("IPT_BENCH_ROWS", "200000000"))
FILES = 10
MOST_MEGABYTES = 2000
REGRESSORS = ["x1", "x2", "x3", "x4", "x5"]
MODEL = "5 regressors, 500 x 10 cells"
SUMS = ", ".join(f"sum({name})" for name in ["y", *REGRESSORS])
GROUPED_SUM = f"SELECT firm, year, {SUMS} FROM {{table}} GROUP BY firm, year"


def write_files(folder):
    """Rows come in no order, and their numbers are 4-byte floats that do not compress."""
    each = ROWS // FILES
    draws = ", ".join(f"random()::FLOAT AS {name}" for name in REGRESSORS)
    for file in range(FILES):
        duckdb.sql(f"""
            SELECT *, (x1 / 10 + treated / 10 + sin(firm) + random())::FLOAT AS y FROM (
              SELECT (h % 500)::INT AS firm, (h // 500 % 10)::INT AS year,
                     (h // 5000 % 2)::INT AS treated, {draws}
              FROM (SELECT hash(range) AS h FROM range({file * each}, {(file + 1) * each})))
        """).write_parquet(f"{folder}/{file}.parquet")


def our_test(data):
    formula = f"y ~ {' + '.join(REGRESSORS)} | year"
    return ipt.cluster_test(formula, data, ipt.clustered("firm"), seed=1)


def compare(label, ours, peer_label, peer, runs, at_most=None):
    """Times the two in turn. A call is too long for the repeats of `bench_row`."""
    times = [[timeit.timeit(call, number=1) for call in (ours, peer)] for _ in range(runs)]
    our_time, peer_time = map(statistics.median, zip(*times, strict=True))
    ratio = our_time / peer_time
    target = "no target" if at_most is None else f"target {at_most}: {verdict(ratio <= at_most)}"
    print(
        f"Python | {label} | {our_time:.2f} s | {peer_label} {peer_time:.2f} s | "
        f"ratio {ratio:.3g}, {target}",
        flush=True,
    )


def verdict(is_met):
    return "met" if is_met else "MISSED"


def on_duckdb(folder):
    def grouped_sum():
        with duckdb.connect() as connection:
            # As we read: with the cache on, DuckDB would copy every file into memory.
            connection.execute("SET enable_external_file_cache = false")
            connection.sql(GROUPED_SUM.format(table=f"'{folder}/*.parquet'")).df()

    label = f"cluster_test, {ROWS:,} rows of Parquet in DuckDB, {MODEL}"
    our_test(f"{folder}/0.parquet")
    compare(label, lambda: our_test(folder), "a grouped sum", grouped_sum, runs=1, at_most=4)
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    print(
        f"Python | the same, peak memory of the process | {peak:.0f} MB | "
        f"target {MOST_MEGABYTES} MB: {verdict(peak < MOST_MEGABYTES)}"
    )


def beside_duckreg(folder):
    """duckreg groups by every regressor, so these take few values."""
    from duckreg.estimators import DuckRegression

    # duckreg reads through Ibis, which calls this method by the name it had before DuckDB 2.
    if not hasattr(duckdb.DuckDBPyConnection, "fetch_arrow_table"):
        duckdb.DuckDBPyConnection.fetch_arrow_table = duckdb.DuckDBPyConnection.to_arrow_table
    formula, estimates = "y ~ treated + year", {}

    def ours():
        estimates["ours"] = ipt.robust_test(formula, folder, ipt.clustered("firm")).coef()

    def theirs():
        table = f"read_parquet('{folder}/*.parquet')"
        model = DuckRegression(":memory:", table, formula, "", seed=1, n_bootstraps=0)
        model.fit()
        model.fit_vcov()
        estimates["theirs"] = model.point_estimate[1:]

    ipt.robust_test(formula, f"{folder}/0.parquet", ipt.clustered("firm"))
    label = f"robust_test, clustered, {ROWS:,} rows of Parquet, 2 discrete regressors"
    compare(label, ours, "duckreg with HC1 errors", theirs, runs=1)
    np.testing.assert_allclose(estimates["ours"], estimates["theirs"], rtol=0, atol=1e-9)


def on_spark(folder):
    from pyspark.sql import SparkSession

    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="127.0.0.1")
    settings = {
        "spark.master": "local[2]",
        "spark.log.level": "ERROR",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.warehouse.dir": f"{folder}/warehouse",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
    }
    with SparkSession.builder.config(map=settings).getOrCreate() as spark:
        table = spark.read.parquet(f"{folder}/0.parquet")
        compare(
            f"cluster_test, {ROWS // FILES:,} rows of Parquet in Spark, {MODEL}",
            lambda: our_test(table),
            "a grouped sum",
            lambda: spark.sql(GROUPED_SUM, table=table).toArrow(),
            runs=3,
            at_most=4,
        )


STEPS = {step.__name__: step for step in (write_files, on_duckdb, beside_duckreg, on_spark)}

if __name__ == "__main__":
    STEPS[sys.argv[1]](sys.argv[2])
else:
    with tempfile.TemporaryDirectory() as temporary:
        for name in STEPS:
            command = [sys.executable, "-W", "ignore", Path(__file__).resolve(), name, temporary]
            subprocess.run(command, check=True)
