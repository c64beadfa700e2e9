"""The process's one Spark session, and the Java process behind it."""

import atexit
import logging
import os
import shutil
import signal
import subprocess
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from typing import Any

from termrole.engines.spark.dialect import SEMANTICS
from termrole.engines.spark.master import check_reachable, is_local
from termrole.errors import TermroleError
from termrole.logic.limits import MEMORY_BYTES

Session = Any  # pyspark is optional, and so are its types

SETTINGS = {
    "spark.app.name": "termrole",
    "spark.driver.memory": f"{MEMORY_BYTES >> 20}m",
    "spark.log.level": "ERROR",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.artifact.isolation.enabled": "false",  # lets statements share compiled code
    "spark.sql.catalogImplementation": "in-memory",
    "spark.sql.constraintPropagation.enabled": "false",  # slow on a rule with many conditions
    "spark.sql.maxSinglePartitionBytes": str((1 << 63) - 1),  # see SMALL in run.py
    "spark.sql.ui.explainMode": "simple",
    "spark.sql.ui.retainedExecutions": "1",
}
LOOPBACK = "127.0.0.1"
LOCAL_SETTINGS = {
    "spark.buffer.pageSize": "2m",
    "spark.driver.bindAddress": LOOPBACK,
    "spark.driver.host": LOOPBACK,
    # A plan is many short statements, so compiling each of them well costs more than it saves.
    "spark.driver.defaultJavaOptions": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.shuffle.partitions": str(os.cpu_count() or 1),
}

_running: dict[str, tuple[Session, Any]] = {}  # one master at most, with its gateway to Java


def check_installed() -> None:
    """Raise an error that says what to install, if pyspark or Java is missing."""
    if not find_spec("pyspark"):
        raise TermroleError("the spark engine needs pyspark; in a checkout: pip install '.[spark]'")
    home = os.environ.get("JAVA_HOME")
    if not shutil.which(f"{home}/bin/java" if home else "java"):
        where = f"in $JAVA_HOME, {home}" if home else "on the path; install it or set $JAVA_HOME"
        raise TermroleError(f"the spark engine needs Java 17 or later, and there is none {where}")


def session_on(master: str) -> Session:
    """The session that is running, unless it has died or has another master."""
    if master not in _running or not _is_alive(*_running[master]):
        check_reachable(master)
        stop()
        _running[master] = _start(master)
    return _running[master][0]


@atexit.register
def stop() -> None:
    """Stop the Spark session and its Java process, if they are running."""
    while _running:
        session, gateway = _running.popitem()[1]
        if gateway.proc is None or gateway.proc.poll() is None:
            with suppress(Exception):
                session.stop()
        _close(gateway)


def cause_of(error: Exception) -> str:
    """The first line of the innermost Java exception."""
    cause = getattr(error, "java_exception", None) or getattr(error, "_origin", None)
    with suppress(Exception):
        while cause and (deeper := cause.getCause()):
            cause = deeper
        return str(cause.toString() if cause else error).strip().splitlines()[0][:300]
    return "the Java process has ended"


def _is_alive(session: Session, gateway: Any) -> bool:
    if gateway.proc and gateway.proc.poll() is not None:
        return False
    context = session.sparkContext._jsc
    return context is not None and not context.sc().isStopped()


def _start(master: str) -> tuple[Session, Any]:
    from pyspark import SparkConf, SparkContext
    from pyspark.java_gateway import launch_gateway
    from pyspark.sql import SparkSession

    warnings.filterwarnings("ignore", "PySpark does not yet fully support pandas")  # none is used
    if SparkContext._gateway:
        raise TermroleError("the spark engine starts Spark itself, and this process has done so")
    for name in ("py4j", "SQLQueryContextLogger"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    logging.getLogger().addFilter(_is_not_py4j)
    local = is_local(master)
    settings = SETTINGS | SEMANTICS | (LOCAL_SETTINGS if local else {}) | {"spark.master": master}
    conf, gateway = SparkConf(loadDefaults=False).setAll(list(settings.items())), None
    with tempfile.TemporaryFile() as log, _launching(local):
        try:
            gateway = launch_gateway(conf, {"stdout": log, "stderr": log})
            return SparkSession(SparkContext(conf=conf, gateway=gateway)), gateway
        except Exception as error:
            log.seek(0)
            lines = log.read().decode(errors="replace").splitlines()
            said = [line for line in lines if line[:1].strip() and not line.startswith("WARN")]
            cause = said[-1][:300] if said and not gateway else cause_of(error)
            if gateway:
                _close(gateway)
            raise TermroleError(f"Spark did not start on {master}: {cause}") from None


def _is_not_py4j(record: logging.LogRecord) -> bool:
    """py4j logs a traceback on the root logger when Java goes away, and raises the error too."""
    return "py4j" not in record.pathname


@contextmanager
def _launching(local: bool) -> Iterator[None]:
    """pyspark hands Java this process's environment, and takes over Ctrl-C. Put both back."""
    address, handler = os.environ.get("SPARK_LOCAL_IP"), signal.getsignal(signal.SIGINT)
    if local:
        os.environ["SPARK_LOCAL_IP"] = LOOPBACK
    try:
        yield
    finally:
        os.environ.pop("SPARK_LOCAL_IP", None)
        if address is not None:
            os.environ["SPARK_LOCAL_IP"] = address
        if handler is not None and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, handler)


def _close(gateway: Any) -> None:
    """End the Java process, and let pyspark start another."""
    from pyspark import SparkContext
    from pyspark.sql import SparkSession

    SparkSession._instantiatedSession = SparkSession._activeSession = None
    SparkContext._gateway = SparkContext._jvm = SparkContext._active_spark_context = None
    gateway.shutdown()
    if gateway.proc:
        try:
            gateway.proc.communicate(timeout=10)  # it ends when its input does
        except subprocess.TimeoutExpired:
            gateway.proc.kill()
            gateway.proc.wait()
