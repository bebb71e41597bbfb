"""Finds Java, and starts it on first use as the command line's launcher does."""

import functools
import importlib.util
import os
import re
import shutil
import subprocess
import threading
from pathlib import Path
from typing import Any, TypeAlias

import jpype

#: A Java object or class, whose members a type checker cannot know.
Java: TypeAlias = Any

JARS = Path(__file__).parent / "jars"
OLDEST_JAVA = 17
_REMEDY = f"install a JDK or JRE, version {OLDEST_JAVA} or later, or set JAVA_HOME to one"
_COLLECTOR = re.compile(r"-XX:\+(Use(G1|Parallel|Z|Shenandoah|Epsilon)GC|AggressiveHeap)")
_LIBRARIES = ("lib/server/libjvm.so", "lib/server/libjvm.dylib", "bin/server/jvm.dll")

_lock = threading.Lock()
_owner: int | None = None


def smal(name: str) -> Java:
    """Returns a class under `io.smal`."""
    return java("io.smal." + name)


def java(name: str) -> Java:
    """Returns a class by its full name."""
    start()
    return _class(name)


@functools.cache
def _class(name: str) -> Java:
    return jpype.JClass(name)


def start() -> None:
    """Starts the JVM, unless it runs."""
    global _owner
    if _owner is None:
        with _lock:
            if _owner is None:
                _launch()
                _owner = os.getpid()
    if _owner != os.getpid():
        raise RuntimeError("Java does not survive a fork; start processes with the 'spawn' method")


def _launch() -> None:
    more = os.environ.get("SMAL_CLASSPATH", "").split(os.pathsep)
    classpath = [*map(str, sorted(JARS.glob("*.jar"))), *filter(None, more)]
    if jpype.isJVMStarted():
        for entry in classpath:
            jpype.addClassPath(entry)
    else:
        jpype.startJVM(*options(), jvmpath=str(library()), classpath=classpath, interrupt=False)
        if threading.current_thread() is not threading.main_thread():
            # Java's exit would wait for the thread that started it. It rejoins as a daemon.
            jpype.JClass("java.lang.Thread").detach()
        locale = jpype.JClass("java.util.Locale")
        locale.setDefault(locale.ROOT)
    jpype.JClass("io.smal.cli.VectorApi").enable()


def options() -> list[str]:
    """Returns the launcher's options, and then those of SMAL_OPTS, which win."""
    lines = (JARS / "jvm.options").read_text(encoding="utf-8").splitlines()
    # With -Xrs the JVM leaves Ctrl-C and SIGTERM to Python.
    chosen = [*(line for line in lines if line.startswith("-")), "-Xrs"]
    variables = ("SMAL_OPTS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")
    if any(_COLLECTOR.search(os.environ.get(name, "")) for name in variables):
        chosen.append("-XX:-UseSerialGC")
    if folders := _cuda_folders():
        chosen.append("-Dsmal.cuda.path=" + os.pathsep.join(folders))
    return chosen + os.environ.get("SMAL_OPTS", "").split()


def _cuda_folders() -> list[str]:
    """Returns the folders of the libraries that NVIDIA's wheels hold."""
    spec = importlib.util.find_spec("nvidia")
    roots = (spec.submodule_search_locations or []) if spec else []
    folders = (
        Path(root, wheel, "bin" if os.name == "nt" else "lib")
        for root in roots
        for wheel in ("cublas", "cuda_nvrtc")
    )
    return [str(folder) for folder in folders if folder.is_dir()]


def library() -> Path:
    """Returns the JVM of JAVA_HOME, or else of the path. It asks `java`, which may be a shim."""
    home = os.environ.get("JAVA_HOME")
    command = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if command is None:
        raise RuntimeError(f"Java was not found{f' in {home}' if home else ''}; {_REMEDY}")
    asked = [command, "-XshowSettings:properties", "-version"]
    answer = os.fsdecode(subprocess.run(asked, capture_output=True, check=False).stderr)
    version = re.search(r"java\.specification\.version = (?:1\.)?(\d+)", answer)
    place = re.search(r"java\.home = ([^\r\n]+)", answer)
    if version and int(version[1]) < OLDEST_JAVA:
        raise RuntimeError(f"{command} is Java {version[1]}, which is too old; {_REMEDY}")
    for name in _LIBRARIES:
        if place and Path(place[1], name).is_file():
            return Path(place[1], name)
    raise RuntimeError(f"{command} is no working Java; {_REMEDY}")
