"""A drawn graph, and the files that it can become."""

import os
import warnings
from collections.abc import Callable
from functools import cached_property
from pathlib import PurePath

from . import _native


class Picture:
    """A drawn graph, as `draw` gives it. A notebook shows it."""

    def __init__(self, paint: Callable[[bool], _native.Picture]) -> None:
        self._paint = paint
        self._native = paint(False)

    @cached_property
    def _with_all_attributes(self) -> _native.Picture:
        return self._paint(True)

    def png(self) -> bytes:
        """The bytes of a PNG."""
        return self._native.png()

    def svg(self) -> str:
        """The text of an SVG."""
        return self._native.svg()

    def html(self) -> str:
        """The text of a web page, in which the reader can zoom, search and choose nodes."""
        return self._with_all_attributes.html()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a PNG, an SVG, a web page, a table or a graph file, by the path's extension.

        A graph file has the positions, the labels and what the picture shows.
        """
        is_page = PurePath(path).suffix.lower() in (".html", ".htm")
        for note in (self._with_all_attributes if is_page else self._native).save(path):
            warnings.warn(note, stacklevel=2)

    def _repr_png_(self) -> bytes:
        return self.png()
