"""The solver's options, a solve that Ctrl-C ends, and what its status means to Python."""

import functools
import math
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, NamedTuple

from sklearn.exceptions import ConvergenceWarning

from ._arguments import integer, number, one_of, text
from ._errors import InfeasibleError, UnboundedError, reworded, translated
from ._jvm import Java, smal

#: On Windows only the end of a wait lets Ctrl-C through.
_WAIT_SECONDS = 0.1
#: Solves for the main thread. It is kept, since a new thread costs a call about a millisecond.
_WORKER = ThreadPoolExecutor(1, "smal")


@dataclass(frozen=True)
class PaperSchedule:
    """The paper's "geometric" or "constant" schedule. They are for study, and far slower."""

    kind: str
    rho: float | None = None
    zeta: float | None = None
    eta_decay: float | None = None
    eta: float | None = None
    strong_convexity: float | None = None
    smoothing: str = "sqrt"
    gamma: str | None = None
    gamma_factor: float = 1
    max_epochs: int | None = None

    def _java(self) -> Java:
        kind = one_of("kind", self.kind, ("geometric", "constant"))
        schedule = getattr(smal("Schedule"), kind)()
        for name, method in (
            ("rho", "withRho"),
            ("zeta", "withGrowth"),
            ("eta_decay", "withDelta"),
            ("eta", "withFixedEta"),
            ("strong_convexity", "withStrongConvexity"),
        ):
            if (value := getattr(self, name)) is not None:
                schedule = getattr(schedule, method)(number(name, value))
        if one_of("smoothing", self.smoothing, ("sqrt", "softplus", "none")) == "softplus":
            schedule = schedule.withSoftplus()
        elif self.smoothing == "none":
            schedule = schedule.withoutSmoothing()
        if self.gamma is not None:
            gamma = constant("gamma", self.gamma, "PaperSchedule$Gamma")
            schedule = schedule.withTermination(gamma, number("gamma_factor", self.gamma_factor))
        if self.max_epochs is not None:
            schedule = schedule.withEpochs(integer("max_epochs", self.max_epochs))
        return schedule


@dataclass(eq=False, repr=False, kw_only=True)
class SolverOptions:
    """How to solve. The defaults need no tuning."""

    tol: float = 1e-6
    backend: str = "auto"
    device: int = 0
    threads: int | None = None
    inner: str = "auto"
    max_seconds: float | None = None
    max_steps: int | None = None
    schedule: PaperSchedule | None = None

    def _solver(self) -> Java:
        solver = (
            smal("Solver")
            .defaults()
            .withTolerance(number("tol", self.tol))
            .withBackend(text("backend", self.backend))
            .withDevice(integer("device", self.device))
            .withInnerSolver(constant("inner", self.inner, "InnerSolver"))
        )
        if self.threads is not None:
            solver = solver.withThreads(integer("threads", self.threads))
        if self.max_steps is not None:
            solver = solver.withStepLimit(integer("max_steps", self.max_steps, bits=64))
        if isinstance(self.schedule, PaperSchedule):
            solver = solver.withSchedule(self.schedule._java())
        elif self.schedule is not None:
            raise ValueError(f"schedule must be a PaperSchedule or None, not {self.schedule!r}")
        return solver

    def _run(self, work: Callable[[Java], Java], *, many: bool = False) -> tuple[Java, Java]:
        """Gives the work a solver, and returns its result and the history of a single solve."""
        seconds = math.inf if self.max_seconds is None else number("max_seconds", self.max_seconds)
        if not seconds >= 0:
            raise ValueError(f"max_seconds must be at least 0, not {seconds}")
        watch = smal("internal.python.Watch")(seconds)
        solver = (watch.sweeping if many else watch.single)(self._solver())
        return _interruptibly(lambda: work(solver), watch), watch.history()


def _interruptibly(work: Callable[[], Java], watch: Java) -> Java:
    """Python hears of signals on its main thread, and not while that is in Java, so it waits."""
    if threading.current_thread() is not threading.main_thread():
        return work()
    try:
        outcome = _WORKER.submit(work)
        while not wait([outcome], _WAIT_SECONDS).done:
            pass
    except BaseException:
        watch.cancel()
        raise
    return outcome.result()


def constant(name: str, value: object, enum: str) -> Java:
    """Returns the constant of a Java enum, by its name in lower case."""
    constants = _constants(enum)
    spelt = value.replace("-", "_") if isinstance(value, str) else value
    return constants[one_of(name, spelt, constants)]


@functools.cache
def _constants(enum: str) -> dict[str, Java]:
    return {word(each): each for each in smal(enum).values()}


def word(constant: Java) -> str:
    return str(constant.name()).lower()


def status(result: Java) -> str:
    """Ctrl-C leaves no result, so one that was cancelled ran out of time."""
    return word(result.status()).replace("interrupted", "limit_reached")


def outcome(result: Java) -> dict[str, Any]:
    """Returns how a solve, or a search of many, ended."""
    proof = result.proof()
    return {
        "status": status(result),
        "proof": word(proof.get()) if proof.isPresent() else None,
        "notes": [reworded(note.text()) for note in result.notes()],
        "n_iter": int(result.work().steps()),
        "solve_seconds": float(result.work().seconds()),
        "backend": str(result.work().backend()),
    }


class MeasureValue(NamedTuple):
    """A budget or a penalty at the fitted coefficients, and whether it holds the fit back."""

    setting: float
    value: float
    binds: bool


def certificate(summary: Java) -> dict[str, Any]:
    """Returns the outcome of one solve, and what is known of its point."""
    return outcome(summary) | {
        "objective": float(summary.objective()),
        "lower_bound": optional(summary.lowerBound()),
        "gap": float(summary.gap()),
        "violation": float(summary.violation()),
        "multipliers": {str(name): float(value) for name, value in summary.multipliers().items()},
        "measures": {
            f"{each.name()}_{each.role()}": MeasureValue(
                float(each.setting()), float(each.value()), bool(each.binds())
            )
            for each in summary.measures()
        },
    }


def optional(value: Java) -> float | None:
    return float(value.getAsDouble()) if value.isPresent() else None


def judge(result: Java, *remarks: str) -> None:
    """Raises if a result has no point, and warns if its point is not optimal."""
    ending = status(result)
    if ending == "optimal":
        return
    details = "".join(f"; {line}" for line in (*remarks, *outcome(result)["notes"]))
    if ending == "infeasible":
        raise InfeasibleError("no point meets all the constraints" + details)
    if ending == "unbounded":
        raise UnboundedError("the objective falls without end" + details)
    cause = "stalled" if ending == "stalled" else "reached max_seconds or max_steps"
    gap = f", with a gap of {result.gap():.2g}" if hasattr(result, "gap") else ""
    message = f"smal {cause} short of the tolerance{gap}; this is the best result so far"
    warnings.warn(message + details, ConvergenceWarning, stacklevel=2)


class Backend(NamedTuple):
    """An engine, and what it is or what it lacks."""

    name: str
    usable: bool
    detail: str


def backends(device: int = 0) -> list[Backend]:
    """Lists the backends, probing the GPU of this number."""
    with translated():
        found = smal("Solver").defaults().withDevice(integer("device", device)).backends()
        return [Backend(str(b.name()), bool(b.usable()), reworded(b.detail())) for b in found]
