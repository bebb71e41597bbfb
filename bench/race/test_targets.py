"""Each target of the traffic benchmark can be missed, alone."""

import unittest
from dataclasses import replace

from race.targets import HEADER, Counts, Work

CPU = Work("optimal", 100, 50, 10)
DEVICE = Work("optimal", 120, 40, 1.5)
MET = Counts(CPU, DEVICE, 1, 1, data=1000, matrices=1000, up=1100, down=149, timed=True)


class TargetsTest(unittest.TestCase):
    def test_a_job_at_every_limit_passes(self) -> None:
        self.assertEqual(MET.misses(), [])
        self.assertEqual(len(MET.cells()), len(HEADER) - 1)

    def test_each_miss_is_named(self) -> None:
        small = replace(MET, data=1, matrices=1, up=2, down=48)
        self.assertEqual(small.misses(), [])
        for counts, miss in [
            (replace(MET, device=replace(DEVICE, status="stalled")), "not optimal"),
            (replace(MET, device=replace(DEVICE, steps=121)), "steps"),
            (replace(MET, device=replace(DEVICE, passes=39)), "passes"),
            (replace(MET, device=replace(DEVICE, seconds=1.6)), "host's share"),
            (replace(MET, down=150), "other traffic"),
            (replace(small, down=49), "other traffic"),
            (replace(small, matrices=2), "uploads"),
        ]:
            self.assertEqual(counts.misses(), [miss])

    def test_data_that_stays_on_the_host_excuses_no_traffic(self) -> None:
        self.assertEqual(replace(MET, matrices=0).misses(), ["other traffic"])
