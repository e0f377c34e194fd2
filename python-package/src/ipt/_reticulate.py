"""Shares the one Java of a process with R, where reticulate runs Python inside R.

rJava can join a JVM that JPype started, if its own classes are on the class path. JPype cannot
join one at all, so where R came first, calls go through rJava.
"""

import builtins
import functools
import itertools
import sys
from pathlib import Path
from typing import Any

import numpy as np

# What reticulate converts depends on its version and NumPy's. So arrays cross as bytes, and Java
# objects stay in R, under a number.
_R_CALL = """local({
  held <- new.env()
  unpack <- function(x) switch(x$element,
    plain = x$values, object = held[[x$values]],
    JDouble = rJava::.jarray(readBin(x$values, "double", length(x$values) / 8)),
    JInt = rJava::.jarray(readBin(x$values, "integer", length(x$values) / 4)),
    JBoolean = rJava::.jarray(as.logical(x$values)), JByte = rJava::.jarray(x$values),
    JString = rJava::.jarray(as.character(x$values))
  )
  function(target, method, arguments, name, released) {
    rm(list = as.character(released), envir = held)
    target <- unpack(target)
    callee <- if (method == "new") function(...) rJava::.jnew(target, ...) else
      do.call("$", list(if (is.character(target)) rJava::J(target) else target, method))
    value <- do.call(callee, lapply(arguments, unpack))
    if (!is.null(name)) {
      held[[name]] <- value
      return(NULL)
    }
    switch(method, doubles = , ints = writeBin(value, raw()), texts = as.list(value), value)
  }
})"""
_ARRAY_TYPES = {"doubles": np.float64, "ints": np.int32}
_RETURNS_OBJECT = ("new", "start", "response")

_numbers = itertools.count()
_released: list[str] = []


def _session() -> Any:
    """Returns reticulate's `r`, which evaluates R code as `r[code]`, or None outside R."""
    if "rpycall" not in sys.modules:
        return None
    found = (getattr(module, "r", None) for module in (sys.modules["__main__"], builtins))
    return next((session for session in found if type(session).__name__ == "R"), None)


def rjava_class_path() -> list[str]:
    r = _session()
    folder = "" if r is None else r["system.file('java', 'boot', package = 'rJava')"]
    return [folder] if folder else []


def java_options() -> list[str]:
    """Stops Java from fencing off most of the main thread's stack, which R needs."""
    if "rpycall" not in sys.modules or sys.platform != "linux":
        return []
    return ["-XX:+UnlockExperimentalVMOptions", "-XX:+DisablePrimordialThreadGuardPages"]


def has_started_java() -> bool:
    r = _session()
    return r is not None and bool(r["isNamespaceLoaded('rJava') && rJava::.jniInitialized"])


def add_to_class_path(jar: Path) -> None:
    _session()["function(path) { rJava::.jaddClassPath(path); NULL }"](str(jar))


def array(element: str, values: Any) -> dict[str, Any]:
    return {"element": element, "values": values if element == "JString" else bytearray(values)}


@functools.cache
def _r_call() -> Any:
    return _session()[_R_CALL]


class JavaInR:
    """A Java class, by its name, or a Java object that R holds."""

    def __init__(self, name: str, element: str = "plain") -> None:
        self._packed = {"element": element, "values": name}

    def __call__(self, *arguments: object) -> Any:
        return self._call("new", *arguments)

    def __getattr__(self, method: str) -> Any:
        return functools.partial(self._call, method)

    def __del__(self) -> None:
        if self._packed["element"] == "object":
            _released.append(self._packed["values"])

    def _call(self, method: str, *arguments: object) -> Any:
        name = str(next(_numbers)) if method in _RETURNS_OBJECT else None
        released = [_released.pop() for _ in range(len(_released))]
        value = _r_call()(self._packed, method, list(map(_pack, arguments)), name, released)
        if method in _ARRAY_TYPES:
            return np.frombuffer(value, dtype=_ARRAY_TYPES[method])
        return value if name is None else JavaInR(name, "object")


def _pack(argument: object) -> object:
    if isinstance(argument, JavaInR):
        return argument._packed
    return argument if isinstance(argument, dict) else {"element": "plain", "values": argument}
