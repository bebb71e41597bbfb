"""The page that the command line's report is, for a file or a notebook."""

import html
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

File: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Report:
    """One page of tables and plots, which needs no other file and no network."""

    html: str = field(repr=False)

    def save(self, file: File) -> None:
        """Writes the page."""
        Path(file).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's.
        return (
            '<iframe title="smal report" sandbox="allow-scripts"'
            ' style="width: 100%; height: 720px; border: 0"'
            f' srcdoc="{html.escape(self.html)}"></iframe>'
        )
