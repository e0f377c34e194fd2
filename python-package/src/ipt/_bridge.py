"""Named arrays to the engine and back."""

import numbers
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ipt._errors import IptError, warn
from ipt._jvm import bridge_class, java_array
from ipt._progress import ProgressBar

Path = tuple[str, ...]
Answer = dict[str, Any]

_SEPARATOR = "\x1f"
_UNDECODED = re.compile("[\udc80-\udcff]")
_WAIT_SLICE_MS = 50
_DOUBLES, _INTS, _TEXTS, _BYTES, _FLAGS = range(5)


class Request:
    """The arrays of one call. Leaving its `with` block frees them."""

    def __init__(self, arguments: Mapping[str, object], **extra: object) -> None:
        self._java = bridge_class("Request")("PYTHON")
        self._progress = arguments.get("progress")
        for name, value in arguments.items():
            self.put_argument(("options", name), value)
        for name, value in extra.items():
            self.put_argument((name,), value)

    def __enter__(self) -> "Request":
        return self

    def __exit__(self, *exception: object) -> None:
        self._java.close()

    def put_doubles(self, path: Path, values: npt.ArrayLike) -> None:
        self._put("putDoubles", "JDouble", path, np.ascontiguousarray(values, dtype=np.float64))

    def put_ints(self, path: Path, values: npt.ArrayLike) -> None:
        self._put("putInts", "JInt", path, np.ascontiguousarray(values, dtype=np.int32))

    def put_texts(self, path: Path, values: Iterable[str]) -> None:
        self._put("putTexts", "JString", path, [_readable(str(value)) for value in values])

    def _put(self, method: str, element: str, path: Path, values: object) -> None:
        getattr(self._java, method)(_readable(_SEPARATOR.join(path)), java_array(element, values))

    def put_argument(self, path: Path, value: object) -> None:
        """Sends a user's argument. Dicts and lists of lists nest, and None is left out."""
        if value is None:
            return
        if isinstance(value, pd.Series) and value.index.inferred_type == "string":
            value = _by_name(value, path)
        if isinstance(value, bytes):
            self._put("putBytes", "JByte", path, np.frombuffer(value, dtype=np.int8))
        elif isinstance(value, Mapping) and value:
            for key, entry in value.items():
                self.put_argument((*path, str(key)), entry)
        elif isinstance(value, np.ndarray) and value.ndim == 0:
            self.put_argument(path, value.item())
        elif isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in "iuf":
            self.put_doubles(path, value)
        elif isinstance(value, Iterable) and not isinstance(value, str):
            self._put_items(path, list(value))
        elif isinstance(value, str | numbers.Real | np.bool_):
            self._put_items(path, [value])
        else:
            name = path[min(1, len(path) - 1)]
            raise IptError(f"`{name}` cannot be a {type(value).__name__}. Name columns as text.")

    def _put_items(self, path: Path, items: list[Any]) -> None:
        if all(isinstance(item, str) for item in items):
            self.put_texts(path, items)
        elif all(isinstance(item, bool | np.bool_) for item in items):
            self._put("putFlags", "JBoolean", path, [bool(item) for item in items])
        elif all(isinstance(item, numbers.Real) for item in items):
            self.put_doubles(path, [as_float(item) for item in items])
        else:
            self.put_argument(path, {str(i + 1): item for i, item in enumerate(items)})

    def run(self, operation: str) -> Answer:
        """Runs an operation and returns nested dicts. Leaving early, as Ctrl-C does, stops it."""
        job = bridge_class("Engine").start(operation, self._java)
        bar = ProgressBar(self._progress)
        try:
            while not job.waitFor(_WAIT_SLICE_MS):
                bar.update(str(job.stage()), float(job.fraction()))
        finally:
            job.cancel()
            bar.close()
        answer = _read(job.response())
        if "error" in answer:
            raise IptError(answer["error"][0])
        warn(dict.fromkeys(answer.pop("warnings", ())))
        return answer


def _by_name(series: "pd.Series[Any]", path: Path) -> object:
    """Numbers in a series such as `model.params` go by their names, not by their positions."""
    if not pd.api.types.is_numeric_dtype(series.dtype):
        return series
    if not series.index.is_unique:
        repeated = series.index[series.index.duplicated()][0]
        raise IptError(f"`{repeated}` is given twice in `{path[-1]}`.")
    return series.to_dict()


def as_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return np.inf if number > 0 else -np.inf


def _readable(text: str) -> str:
    """Spells undecodable bytes as R does, "<fc>". Java cannot be sent their lone surrogates."""
    if text.isascii():
        return text
    spelled = _UNDECODED.sub(lambda match: f"<{ord(match[0]) & 0xFF:x}>", text)
    return spelled.encode(errors="backslashreplace").decode()


def _read(response: Any) -> Answer:
    """Unpacks the layout that the engine's Response class describes."""
    joined: list[Any] = [
        np.asarray(memoryview(response.doubles()), dtype=np.float64),
        np.asarray(memoryview(response.ints()), dtype=np.int32),
        [str(text) for text in response.texts()],
        bytes(memoryview(response.bytes())),
    ]
    count = int(joined[_INTS][0])
    lengths, kinds = joined[_INTS][1 : 1 + 2 * count].reshape(2, count).tolist()
    used = [0, 1 + 2 * count, count, 0]
    answer: Answer = {}
    for path, length, kind in zip(joined[_TEXTS][:count], lengths, kinds, strict=True):
        source = _INTS if kind == _FLAGS else kind
        values = joined[source][used[source] : used[source] + length]
        used[source] += length
        *parents, name = path.split(_SEPARATOR)
        entries = answer
        for parent in parents:
            entries = entries.setdefault(parent, {})
        if isinstance(values, np.ndarray):
            values = values.astype(np.bool_ if kind == _FLAGS else values.dtype)
        entries[name] = values
    return answer


def call_engine(operation: str, arguments: Mapping[str, object], **extra: object) -> Answer:
    """Runs an operation that needs arguments and no data frame."""
    with Request(arguments, **extra) as request:
        return request.run(operation)
