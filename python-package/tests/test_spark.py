"""IPT_SPARK_MASTER="local-cluster[2,1,1024]" runs these on two executor processes."""

import os

import pytest
from databases import (
    ODD_NAME,
    as_arrow,
    assert_interrupted,
    assert_same_error,
    assert_same_result,
    awkward_rows,
    never_fetching,
)

import ipt

pyspark = pytest.importorskip("pyspark")

ROWS = awkward_rows()
STATE = ipt.clustered("state")
SETTINGS = {
    "spark.master": os.environ.get("IPT_SPARK_MASTER", "local[2]"),
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    "spark.sql.shuffle.partitions": "2",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
}


@pytest.fixture(scope="module", autouse=True)
def _only_on_loopback():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_LOCAL_HOSTNAME", "127.0.0.1")
        yield


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    """Starts after our JVM; the test of Ctrl-C starts the two in the other order."""
    ipt.engine_info()
    folder = str(tmp_path_factory.mktemp("warehouse"))
    settings = {**SETTINGS, "spark.sql.warehouse.dir": folder}
    with pyspark.sql.SparkSession.builder.config(map=settings).getOrCreate() as session:
        yield session


@pytest.fixture(scope="module")
def table(spark):
    return spark.createDataFrame(as_arrow(ROWS)).repartition(2).localCheckpoint()


@pytest.mark.parametrize(
    ("test", "formula", "arguments"),
    [
        (
            ipt.cluster_test,
            "y_null ~ x_nan + g_null + near_1e9 + X + kids_null | town + year",
            {"method": "sign", "weights": "w_gaps", "seed": 1, "draws": 999},
        ),
        (ipt.wild_test, "y ~ flag + far_apart | state | d ~ z", {"seed": 1, "draws": 499}),
        (
            ipt.robust_test,
            f"log1p(w) ~ I(big**2) + I(kids / rooms) + I(-kids // rooms) + sqrt(exp(x))"
            f" + `{ODD_NAME}` + `group by`",
            {"vcov": "cr3"},
        ),
    ],
)
def test_a_test_is_the_one_in_memory(spark, table, test, formula, arguments):
    with never_fetching():
        assert_same_result(test, formula, table, ROWS, STATE, **arguments)
    assert spark.catalog.listTables() == []


def test_an_undefined_term_is_the_error_in_memory(table):
    with never_fetching():
        assert_same_error("y ~ log(kids) + I(x / kids)", table, ROWS, STATE, has_row_numbers=False)


def test_rows_are_fetched_if_they_are_needed(table):
    assert_same_result(ipt.robust_test, "y_null ~ x_nan + C(kids_null)", table, ROWS, None)


def test_too_many_cells_and_an_unsupported_term_are_named(spark):
    table = spark.range(2_000_001).selectExpr("id", "id % 9 AS state", "id AS y", "-id AS x")
    with pytest.raises(ipt.IptError, match="2,000,001 cells"):
        ipt.robust_test("y ~ x | id", table, STATE)
    with pytest.raises(ipt.IptError, match=r"`scale\(x\)` cannot be computed in the database"):
        ipt.robust_test("y ~ scale(x)", table, STATE)


def test_a_failure_midway_names_its_cause(table):
    failing = table.selectExpr("state", "y", "if(z < 3, z, raise_error('the disk is gone')) AS x")
    with pytest.raises(ipt.IptError, match=r"Spark could not read.*the disk is gone") as raised:
        ipt.robust_test("y ~ x", failing, STATE)
    assert "\tat " not in str(raised.value)


def test_ctrl_c_cancels_the_query_and_a_lost_driver_is_an_error():
    setup = f"""
        from pyspark.sql import SparkSession
        spark = SparkSession.builder.config(map={SETTINGS}).getOrCreate()
        table = spark.range(10**15).selectExpr("id % 9 AS g", "sin(id) AS y", "id AS x")
        has_started = spark.sparkContext.statusTracker().getActiveJobsIds

        def is_idle():
            time.sleep(0.2)
            return not has_started()
    """
    lose_the_driver = """
        def kill_driver():
            while not has_started():
                time.sleep(0.1)
            spark.sparkContext._gateway.proc.kill()

        threading.Thread(target=kill_driver, daemon=True).start()
        try:
            ipt.robust_test("y ~ x", table, ipt.clustered("g"))
        except ipt.IptError as error:
            print(error)
    """
    assert "Spark could not read the table" in assert_interrupted(setup, lose_the_driver)
