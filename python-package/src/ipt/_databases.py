"""Tables that are not in memory. Each runs a query, and hands back its columns."""

import contextlib
import importlib.util
import os
import sys
import tempfile
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import pandas as pd

from ipt._errors import IptError
from ipt._frames import as_frame

_WAIT_SLICE_SECONDS = 0.05
_LONGEST_REASON = 500
_NAME = "ipt_table"


class Table:
    """What the engine must know to write SQL, and the way to run it."""

    dialect: str
    query: str
    names: list[str]
    types: list[str]

    def run(self, sql: str) -> pd.DataFrame:
        raise NotImplementedError

    def describe(self) -> dict[str, Any]:
        kinds = [_kind(name.lower()) for name in self.types]
        return {"dialect": self.dialect, "query": self.query, "names": self.names, "kinds": kinds}


def _kind(type_name: str) -> str:
    if type_name in ("float", "double", "decimal"):
        return "number"
    if type_name.endswith(("int", "integer")) or type_name in ("byte", "short", "long"):
        return "integer"
    return "flag" if type_name == "boolean" else "other"


class _DuckDb(Table):
    dialect = "duckdb"
    query = f"SELECT * FROM {_NAME}"

    def __init__(self, relation: Any, connection: Any = None) -> None:
        self._relation = relation
        self._connection = connection or getattr(relation, "_con", None)
        self.names = list(relation.columns)
        self.types = [column_type.id for column_type in relation.types]

    def run(self, sql: str) -> pd.DataFrame:
        with _reporting("DuckDB"):
            query = self._relation.query(_NAME, sql)
            # Before version 2 a relation hides its connection, and DuckDB must see Ctrl-C itself.
            if self._connection is None:
                result = query.df()
                # It also leaves a temporary view. After Ctrl-C, dropping that would hang.
                self._relation.query(_NAME, f"DROP VIEW temp.main.{_NAME}")
                return as_frame(result)
            return as_frame(_cancellable(query.df, self._connection.interrupt))


class _Spark(Table):
    dialect = "spark"
    query = "SELECT * FROM {table}"

    def __init__(self, frame: Any) -> None:
        if not hasattr(frame, "toArrow"):
            raise ValueError("ipt needs PySpark 4.0 or newer.")
        self.names = list(frame.columns)
        self.types = [field.dataType.typeName() for field in frame.schema.fields]
        self._frame = frame.toDF(*(f"c{place}" for place in range(len(self.names))))

    def run(self, sql: str) -> pd.DataFrame:
        session, tag = self._frame.sparkSession, f"ipt-{uuid.uuid4()}"
        # A session's tags do not reach the job that serves Arrow, but Spark Connect has no others.
        context = getattr(session, "sparkContext", None)
        mark = session.addTag if context is None else context.addJobTag
        cancel = session.interruptTag if context is None else context.cancelJobsWithTag

        def collect() -> Any:
            mark(tag)
            result = session.sql(sql, table=self._frame)
            # Through Arrow, integers with nulls stay integers.
            return result.toArrow() if importlib.util.find_spec("pyarrow") else result.toPandas()

        with _reporting("Spark"):
            return as_frame(_cancellable(collect, lambda: cancel(tag)))


def _cancellable(query: Callable[[], Any], cancel: Callable[[], object]) -> Any:
    """Runs a query on another thread, so that Ctrl-C finds this one free to cancel it."""
    with ThreadPoolExecutor(1) as pool:
        answer = pool.submit(query)
        try:
            while not answer.done():
                wait([answer], _WAIT_SLICE_SECONDS)
        finally:
            # A query that is still being planned has nothing to cancel yet.
            while not answer.done():
                cancel()
                wait([answer], _WAIT_SLICE_SECONDS)
        return answer.result()


@contextlib.contextmanager
def _reporting(database: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if str(error) == "Query interrupted":
            raise KeyboardInterrupt from None
        lines = [line for line in str(error).splitlines() if not line.startswith("\t")]
        reason = " ".join(" ".join(lines).split())[:_LONGEST_REASON] or type(error).__name__
        raise IptError(
            f"{database} could not read the table: {reason}\n"
            "Check the connection, and that the table can be read."
        ) from None


def _is_instance(data: object, module: str, name: str) -> bool:
    """Never imports the module: its objects cannot exist before the user has."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def is_remote(data: object) -> bool:
    return (
        isinstance(data, str | os.PathLike)
        or _is_instance(data, "duckdb", "DuckDBPyRelation")
        or _is_instance(data, "pyspark.sql", "DataFrame")
    )


@contextlib.contextmanager
def open_table(data: Any) -> Iterator[Table]:
    with contextlib.ExitStack() as opened:
        if isinstance(data, str | os.PathLike):
            table: Table = _read_parquet(os.fsdecode(data), opened)
        else:
            is_spark = _is_instance(data, "pyspark.sql", "DataFrame")
            with _reporting("Spark" if is_spark else "DuckDB"):
                table = _Spark(data) if is_spark else _DuckDb(data)
        yield table


def _read_parquet(path: str, opened: contextlib.ExitStack) -> Table:
    advice = f"`data` must be a data frame or the path of Parquet files, but is {path!r}."
    try:
        import duckdb
    except ImportError:
        raise IptError(f"{advice} Reading such files needs DuckDB: pip install duckdb") from None
    path = os.path.expanduser(path)
    files = os.path.join(path, "**", "*.parquet") if os.path.isdir(path) else path
    # By default DuckDB would spill into the working folder, and keep the files in memory.
    spill = opened.enter_context(tempfile.TemporaryDirectory(prefix="ipt"))
    connection = opened.enter_context(duckdb.connect(config={"temp_directory": spill}))
    with contextlib.suppress(duckdb.Error):
        connection.execute("SET enable_external_file_cache = false")
    try:
        # Otherwise each file is cast to the types of the first, which may round its numbers.
        return _DuckDb(connection.read_parquet(files, union_by_name=True), connection)
    except duckdb.Error as error:
        raise IptError(f"{advice} DuckDB says: {str(error).splitlines()[0]}") from None
