"""A drawn graph, and the files that it can become."""

import logging
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import PurePath
from typing import Any

from . import _native
from ._source import Drawn


class Picture:
    """A drawn graph, as `draw` gives it. A notebook shows it."""

    def __init__(
        self, drawn: Drawn, choices: Mapping[str, Any], shown: Mapping[str, Sequence[Any]]
    ) -> None:
        self._drawn, self._shown = drawn, shown
        model = drawn.source.model if "color_by" in choices else {}
        self._choices = {"seed": drawn.source.seed, **model, **choices}
        self._choices["input_files"] = drawn.source.input_files
        self._regions = drawn.source.communities
        self._image = self._with_attributes(())
        if drawn.source.communities is None and choices.get("color_by") == "community":
            for warning in self._image.region_warnings():
                warnings.warn(warning, stacklevel=3)

    def _with_attributes(self, names: Iterable[Any]) -> _native.Map:
        source = self._drawn.source
        network = source.network(names, self._shown)
        is_map = source.communities is not None
        draft = _native.Draft(network, source.graph, self._regions, is_map, self._choices)
        made = draft.at(self._drawn.points)
        if "color_by" in self._choices:
            made.check_style()
            if self._choices["color_by"] == "community":
                # They are kept, so that `_whole` need not find them again.
                self._regions = made.communities()
        return made

    @cached_property
    def _whole(self) -> _native.Map:
        """With the attributes that an image has no use for, and that may take long to spell."""
        source = self._drawn.source
        if source.file is not None:
            return self._image
        label, chosen = source.label_name(), self._choices.get("page_attributes") or ()
        names = (name for name in source.attribute_names() if name != label or name in chosen)
        return self._with_attributes(names)

    def png(self) -> bytes:
        """The bytes of a PNG."""
        return self._image.content("png")

    def svg(self) -> str:
        """The text of an SVG."""
        return self._image.content("svg").decode()

    def html(self) -> str:
        """The text of a web page, in which the reader can zoom, search and choose nodes."""
        page = self._whole.content("html").decode()
        self._tell_contents()
        return page

    def _tell_contents(self) -> None:
        """Whoever has listed no attributes may not expect any to be left out."""
        line, has_left_out = self._whole.page_contents()
        logging.getLogger("forcemap").info("%s", line)
        if has_left_out and self._choices.get("page_attributes") is None:
            warnings.warn(line, stacklevel=3)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a PNG, an SVG, a web page, a table or a graph file, by the path's extension.

        A graph file has the positions, the attributes and what the picture shows.

        Raises:
            ValueError: If that would replace a file that was read with one that holds less.
        """
        suffix = PurePath(path).suffix.lower()
        for note in (self._image if suffix in (".png", ".svg") else self._whole).save(path):
            warnings.warn(note, stacklevel=2)
        if suffix in (".html", ".htm"):
            self._tell_contents()

    def _repr_png_(self) -> bytes:
        return self.png()
