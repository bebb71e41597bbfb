"""Builds the command line's jars with Maven, and puts them in the package."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Jars(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        checkout = Path(self.root).parent
        jars = Path(self.root, "src", "smal", "jars")
        if not (checkout / "cli" / "pom.xml").is_file():
            # A source distribution carries the jars.
            if not any(jars.glob("*.jar")):
                raise SystemExit("smal: build this folder within a checkout of the whole project")
            return
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit("smal: building needs Maven (mvn) and a JDK, version 17 or later")
        unpacked = checkout / "cli" / "target" / "unpacked"
        shutil.rmtree(unpacked, ignore_errors=True)
        options = ["-B", "-q", "-Dquick", "-Dmaven.test.skip", "-Dlauncher", "-pl", "cli", "-am"]
        if subprocess.run([maven, *options, "package"], cwd=checkout, check=False).returncode:
            raise SystemExit("smal: Maven could not build the jars")
        # Only the same version has this folder, so the two cannot drift apart.
        distribution = unpacked / f"smal-{self.metadata.version}"
        shutil.rmtree(jars, ignore_errors=True)
        shutil.copytree(distribution / "lib", jars)
        shutil.copy(distribution / "LICENSE", jars)
