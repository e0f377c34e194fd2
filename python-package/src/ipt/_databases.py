"""Tables that are not in memory. Each runs a query, and hands back its columns."""

import contextlib
import importlib.util
import os
import sys
import tempfile
import threading
import uuid
from collections.abc import Iterator
from concurrent.futures import Future, wait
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

    def __init__(self, relation: Any) -> None:
        self._relation = relation
        self.names = list(relation.columns)
        self.types = [column_type.id for column_type in relation.types]

    def run(self, sql: str) -> pd.DataFrame:
        with _reporting("DuckDB"):
            return as_frame(self._relation.query(_NAME, sql).df())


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
        """Waits for another thread, so that Ctrl-C finds this one free to cancel the job."""
        session, tag = self._frame.sparkSession, f"ipt-{uuid.uuid4()}"
        answer: Future[pd.DataFrame] = Future()
        thread = threading.Thread(target=self._collect, args=(sql, tag, answer), daemon=True)
        with _reporting("Spark"):
            thread.start()
            try:
                while not answer.done():
                    wait([answer], _WAIT_SLICE_SECONDS)
            finally:
                # A query that is still being planned has no job to cancel yet.
                while not answer.done():
                    session.interruptTag(tag)
                    wait([answer], _WAIT_SLICE_SECONDS)
            return answer.result()

    def _collect(self, sql: str, tag: str, answer: "Future[pd.DataFrame]") -> None:
        try:
            session = self._frame.sparkSession
            session.addTag(tag)
            result = session.sql(sql, table=self._frame)
            # Through Arrow, integers with nulls stay integers.
            has_arrow = importlib.util.find_spec("pyarrow") is not None
            answer.set_result(as_frame(result.toArrow() if has_arrow else result.toPandas()))
        except BaseException as error:
            answer.set_exception(error)


@contextlib.contextmanager
def _reporting(database: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if isinstance(error.__cause__, KeyboardInterrupt):
            raise error.__cause__ from None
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
        if _is_instance(data, "pyspark.sql", "DataFrame"):
            with _reporting("Spark"):
                table: Table = _Spark(data)
        else:
            is_path = isinstance(data, str | os.PathLike)
            relation = _read_parquet(os.fsdecode(data), opened) if is_path else data
            with _reporting("DuckDB"):
                table = _DuckDb(relation)
        yield table


def _read_parquet(path: str, opened: contextlib.ExitStack) -> Any:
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
        return connection.read_parquet(files, union_by_name=True)
    except duckdb.Error as error:
        raise IptError(f"{advice} DuckDB says: {str(error).splitlines()[0]}") from None
