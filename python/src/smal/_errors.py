"""Says in Python's terms what went wrong in Java."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import jpype

from ._jvm import java, smal


class InfeasibleError(ValueError):
    """No point meets all the constraints, as multipliers prove."""


class UnboundedError(ValueError):
    """The objective falls without end."""


#: The library advises Java's methods. These are Python's for the same.
_ADVICE = {
    'Solver.withBackend("cpu")': "backend='cpu'",
    "Solver.withDevice": "the parameter device",
    "choose one, as ModelPath.at does": "smal.load_path reads it",
    "ModelFile.write(file, path)": "Path.save",
}


def reworded(message: object) -> str:
    text = str(message)
    for theirs, ours in _ADVICE.items():
        text = text.replace(theirs, ours)
    # The library counts "data rows" from 1, as in a file. Python counts from 0.
    return re.sub(r"\bdata row (\d+)", lambda found: f"row {int(found[1]) - 1}", text)


@contextmanager
def translated() -> Iterator[None]:
    """Replaces a Java exception by a built-in one, which has no Java trace."""
    try:
        yield
    except jpype.JException as error:
        raise _counterpart(error) from None


def _counterpart(error: jpype.JException) -> Exception:
    message = reworded(error.getMessage())
    if isinstance(error, java("java.lang.IllegalArgumentException")):
        return ValueError(message)
    if isinstance(error, java("java.io.IOException")):
        return OSError(message)
    if isinstance(error, smal("SolverException")):
        misspelt = message.startswith("no backend is named")
        return ValueError(message) if misspelt else RuntimeError(message)
    if isinstance(error, java("java.lang.OutOfMemoryError")):
        heap = java("java.lang.Runtime").getRuntime().maxMemory() // 1_000_000
        return MemoryError(f"Java's heap of {heap} MB is full; SMAL_OPTS=-Xmx16g sets another size")
    return RuntimeError(f"internal error in smal: {error}")
