"""What a job may ask of a GPU and of the host beside it."""

from dataclasses import dataclass
from typing import Self

from race.report import figure
from race.task import Json

# Steps and passes may differ from the cpu backend's by this share.
WORK_SHARE = 0.2

# Matrices of so many times the data's size mean that it has gone up again.
MOST_UPLOADS = 1.5

# All other traffic is under this share of the data, or so many megabytes.
OTHER_SHARE = 0.25
OTHER_MEGABYTES = 50

# On a long job, the host's own time is at most this share of the cpu backend's whole time.
HOST_SHARE = 0.15

HEADER = (
    "Steps: cpu; device",
    "Passes: cpu; device",
    "Launches",
    "Waits",
    "Data MB",
    "Up MB",
    "Down MB",
    "Other MB; allowed",
    "Seconds: host's own; cpu",
    "Host's share",
    "Misses",
)


@dataclass(frozen=True)
class Work:
    """One run. With a device, the seconds are the host's own."""

    status: str
    steps: int
    passes: float
    seconds: float


@dataclass(frozen=True)
class Counts:
    """A job on the cpu backend and with a device. Sizes are in megabytes."""

    cpu: Work
    device: Work
    launches: int
    waits: int
    data: float
    matrices: float
    up: float
    down: float
    timed: bool

    @classmethod
    def read(cls, output: Json, data: float, *, timed: bool) -> Self:
        traffic = output["traffic"]
        sizes = output["matrixBytes"], traffic["bytesUp"], traffic["bytesDown"]
        matrices, up, down = (size / 1e6 for size in sizes)
        cpu, device = Work(**output["cpu"]), Work(**output["device"])
        return cls(
            cpu, device, traffic["launches"], traffic["waits"], data, matrices, up, down, timed
        )

    @property
    def other(self) -> float:
        """All traffic but one upload of the data."""
        return self.up + self.down - min(self.data, self.matrices)

    @property
    def allowed(self) -> float:
        return max(OTHER_SHARE * self.data, OTHER_MEGABYTES)

    @property
    def host_share(self) -> float:
        """Its inverse is a ceiling on the speed-up, which only a card that took no time reaches."""
        return self.device.seconds / self.cpu.seconds

    def misses(self) -> list[str]:
        cpu, device = self.cpu, self.device
        met = {
            "not optimal": cpu.status == device.status == "optimal",
            "steps": abs(device.steps - cpu.steps) <= WORK_SHARE * cpu.steps,
            "passes": abs(device.passes - cpu.passes) <= WORK_SHARE * cpu.passes,
            "uploads": self.matrices <= MOST_UPLOADS * self.data,
            "other traffic": self.other < self.allowed,
            "host's share": not self.timed or self.host_share <= HOST_SHARE,
        }
        return [target for target, is_met in met.items() if not is_met]

    def cells(self) -> list[str]:
        return [
            f"{self.cpu.steps:,}; {self.device.steps:,}",
            f"{self.cpu.passes:,.0f}; {self.device.passes:,.0f}",
            f"{self.launches:,}",
            f"{self.waits:,}",
            *map(figure, (self.data, self.up, self.down)),
            f"{figure(self.other)}; {figure(self.allowed)}",
            f"{figure(self.device.seconds, 2)}; {figure(self.cpu.seconds, 2)}",
            f"{self.host_share:.0%}" if self.timed else "",
        ]
