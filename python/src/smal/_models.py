"""A Java model or path that can be saved and pickled."""

import os
import tempfile
from pathlib import Path
from typing import Any

from ._errors import translated
from ._jvm import Java, java, smal
from ._report import File


def java_path(file: File) -> Java:
    """Java's working directory stays as it was at the start, so the path is made absolute."""
    return java("java.io.File")(os.path.abspath(file)).toPath()


class Saved:
    """Pickles as its model file, which is read again when it is first needed."""

    def __init__(self, model: Java, search: Java = None, *, is_path: bool = False) -> None:
        self._model = model
        self._search = search
        self._is_path = is_path
        self._file: bytes | None = None

    @classmethod
    def read(cls, file: File, *, is_path: bool = False) -> "Saved":
        os.stat(file)  # Raises Python's own error for a missing file.
        with translated():
            files = smal("io.ModelFile")
            model = (files.readPath if is_path else files.read)(java_path(file))
            return cls(model, is_path=is_path)

    @property
    def java(self) -> Java:
        if self._model is None:
            with tempfile.TemporaryDirectory() as folder:
                self.write(file := Path(folder, "model.json"))
                self._model = Saved.read(file, is_path=self._is_path).java
        return self._model

    def write(self, file: File) -> None:
        if self._file is not None:
            Path(file).write_bytes(self._file)
            return
        with translated():
            search = () if self._search is None else (self._search,)
            smal("io.ModelFile").write(java_path(file), self._model, *search)

    def __getstate__(self) -> dict[str, Any]:
        with tempfile.TemporaryDirectory() as folder:
            self.write(file := Path(folder, "model.json"))
            return vars(self) | {"_model": None, "_search": None, "_file": file.read_bytes()}


class Account:
    """What a report needs of a solve. It stays in this process: a copy of it is empty."""

    def __init__(self, **parts: Any) -> None:
        self._parts = parts

    def __bool__(self) -> bool:
        return bool(self._parts)

    def __getitem__(self, name: str) -> Any:
        if not self._parts:
            raise ValueError("a result that was loaded or unpickled has no report; fit it again")
        return self._parts[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return Account, ()
