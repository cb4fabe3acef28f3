"""A drawn graph, and the files that it can become."""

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
        model = drawn.source.model if choices.get("looks") else {}
        self._choices = {"seed": drawn.source.seed, **model, **choices}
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
        if self._choices.get("looks"):
            draft.choose_colors()
            if self._choices.get("color_by") == "community":
                # They are kept, so that `_whole` need not find them again.
                self._regions = draft.communities()
        return draft.at(self._drawn.points)

    @cached_property
    def _whole(self) -> _native.Map:
        """With the attributes that an image has no use for, and that may take long to spell."""
        source, chosen = self._drawn.source, self._choices.get("page_attributes")
        if source.file is not None:
            return self._image
        if chosen is None:
            label = source.label_name()
            return self._with_attributes(name for name in source.attribute_names() if name != label)
        names = [name for name in chosen if name != "id"]
        # This refuses a name that is no attribute's.
        for name in names:
            source.values(name, "page_attributes")
        return self._with_attributes(names)

    def png(self) -> bytes:
        """The bytes of a PNG."""
        return self._image.content("png")

    def svg(self) -> str:
        """The text of an SVG."""
        return self._image.content("svg").decode()

    def html(self) -> str:
        """The text of a web page, in which the reader can zoom, search and choose nodes."""
        return self._whole.content("html").decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a PNG, an SVG, a web page, a table or a graph file, by the path's extension.

        A graph file has the positions, the attributes and what the picture shows.
        """
        is_image = PurePath(path).suffix.lower() in (".png", ".svg")
        for note in (self._image if is_image else self._whole).save(path):
            warnings.warn(note, stacklevel=2)

    def _repr_png_(self) -> bytes:
        return self.png()
