"""Starts the JVM at first use. Nothing else in the package decides how Java runs."""

import atexit
import contextlib
import functools
import os
import shutil
import tempfile
import threading
from pathlib import Path
from typing import Any

from ipt import _java_home, _reticulate
from ipt._errors import IptError

_FORKED = (
    "ipt cannot run in a forked process, because Java does not survive a fork. "
    'Start workers with multiprocessing.get_context("spawn").'
)
_TAKEN = (
    "A process has room for one Java, and a package that does not use JPype may have started it. "
    "Call ipt.engine_info() before that package, in a new session."
)
_JVM_THREADS = (b"VM Thread", b"Finalizer", b"JIT")

_lock = threading.Lock()
_process: int | None = None
_out_of_memory = ""
_through_r = False


class _Attachment:
    """Detaches a Python thread from Java when the thread ends, which JPype leaves undone."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()
        self._detach = _load("java.lang.Thread").detach

    def __del__(self) -> None:
        if threading.get_ident() == self._thread:
            self._detach()


_local = threading.local()


def bridge_class(name: str) -> Any:
    """Returns a class of the engine's bridge, starting Java if need be."""
    global _process
    if _process not in (None, os.getpid()):
        raise IptError(_FORKED)
    with _lock:
        if _process is None:
            _start()
            _process = os.getpid()
    if not _is_main_thread() and not hasattr(_local, "attachment"):
        if _through_r:
            raise IptError("R started Java here, so Python can call ipt only from its main thread.")
        _local.attachment = _Attachment()
    return _load(f"ipt.bridge.{name}")


def java_array(element: str, values: object) -> Any:
    """Copies values into an array of a type that JPype names, such as "JDouble"."""
    if _through_r:
        return _reticulate.array(element, values)
    import jpype

    try:
        return jpype.JArray(getattr(jpype, element))(values)
    except (jpype.JException, MemoryError):
        # The heap is too full to be asked for the message now.
        raise IptError(_out_of_memory) from None


@functools.cache
def _load(name: str) -> Any:
    if _through_r:
        return _reticulate.JavaInR(name)
    import jpype

    return jpype.JClass(name)


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _start() -> None:
    global _out_of_memory, _through_r
    import jpype

    jar = Path(__file__).with_name("ipt.jar")
    _through_r = not jpype.isJVMStarted() and _reticulate.has_started_java()
    if _through_r or jpype.isJVMStarted():
        _check_running_jvm()
    else:
        _launch(jar)
    class_path = str(_load("java.lang.System").getProperty("java.class.path"))
    if str(jar) not in class_path.split(os.pathsep):
        add = _reticulate.add_to_class_path if _through_r else jpype.addClassPath
        add(_within_reach(jar))
    _out_of_memory = str(_load("ipt.bridge.Engine").outOfMemoryMessage())


def _within_reach(jar: Path) -> Path:
    """Copies the engine if Java cannot spell its path, as with an accent in the C locale."""
    with contextlib.suppress(UnicodeError):
        if _load("java.io.File")(str(jar).encode().decode()).isFile():
            return jar
    folder = tempfile.mkdtemp(prefix="ipt-")
    owner = os.getpid()
    atexit.register(lambda: shutil.rmtree(folder, True) if os.getpid() == owner else None)
    return Path(shutil.copy(jar, folder))


def _launch(jar: Path) -> None:
    import jpype

    library = _java_home.find_library()
    chosen = _java_home.split_options(os.environ.get("IPT_JAVA_OPTIONS", ""))
    _java_home.check_options(library, chosen)
    # Java reads other paths wrongly from its options. They are added once it runs.
    if str(jar).isascii() and os.pathsep not in str(jar):
        jpype.addClassPath(jar)
    for folder in _reticulate.rjava_class_path():
        jpype.addClassPath(folder)
    # Without -Xrs, forked workers ignore SIGTERM; without interrupt=False, Ctrl-C ends the JVM.
    options = ["-Xrs", "-XX:MaxRAMPercentage=50", "--enable-native-access=ALL-UNNAMED"]
    options += [*_reticulate.java_options(), *chosen]
    try:
        jpype.startJVM(*options, jvmpath=str(library), interrupt=False)
    except Exception as error:
        advice = _TAKEN if "Unable to start JVM" in str(error) else _java_home.ADVICE
        raise IptError(f"Java could not be started ({error}). {advice}") from None
    if not _is_main_thread():
        # At exit Java waits for the thread that started it, unless that thread is a daemon.
        _load("java.lang.Thread").detach()
        _load("java.lang.Thread").attachAsDaemon()


def _check_running_jvm() -> None:
    """Checks a JVM that another package started."""
    if _has_lost_jvm_threads():
        raise IptError(_FORKED)
    system = _load("java.lang.System")
    version, home = (str(system.getProperty(name)) for name in ("java.version", "java.home"))
    if not _java_home.is_recent(version):
        raise IptError(
            f"{_java_home.too_old(version, home)} Another package started it. Set JAVA_HOME to "
            f"Java {_java_home.OLDEST_JAVA} or newer, or call ipt first, in a new session."
        )


def _has_lost_jvm_threads() -> bool:
    """Tells whether Java started before this process was forked, as far as Linux shows."""
    threads = []
    for path in Path("/proc/self/task").glob("*/comm"):
        with contextlib.suppress(OSError):
            threads.append(path.read_bytes())
    return bool(threads) and not any(name.startswith(_JVM_THREADS) for name in threads)
