"""A file that is being read: its text, the user's choices, and what the reader has to say."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from .._model._component import build
from .._model._domain import Domain
from .._model._errors import InputError
from .._model._short_repr import short_repr
from .._registry._registry import Registry

_MOST_LISTED = 12


class ReadingOptions(NamedTuple):
    """The arguments of `load` that readers act on. `Format.takes` names those of a format."""

    files: tuple[str, ...] = ()
    """The map's file, and the agents' if there is one."""
    weight: str | None = None
    fleet: str | None = None
    speed: float | None = None
    metres: bool = False
    cell_size: float | None = None
    kinds: tuple[str | None, ...] = ()
    """The kinds of the agents. A format that takes them is asked for its map again with these."""
    no_turns: bool = False
    """Whether robots that the file has turn on the spot are to step in any direction instead."""


class Document:
    """A file's text, and the means to report a fault in it or to leave a note for the user."""

    def __init__(
        self, file: str, text: str, plugins: Registry, options: ReadingOptions | None = None
    ) -> None:
        self.file = file
        """The file's name, as errors give it."""
        self.text = text
        """Its content, decoded."""
        self.plugins = plugins
        """The registry in which to find domains."""
        self.options = options or ReadingOptions()
        """The loading flags that the user gave, such as `weight`."""
        self._notes: dict[str, int | None] = {}
        self._unused: dict[str, None] = {}
        self._companions: list[Document] = []

    def error(self, cause: object, line: int | None = None) -> InputError:
        """The error to raise, naming the file and the line, counted from 1."""
        return InputError(self._placed(cause, line))

    def note(self, text: str, line: int | Callable[[], int] | None = None) -> None:
        """Tell the user what was assumed or changed. The same text is shown once.

        Where finding the line takes time, give a function: it is called only for a new text.
        """
        text = text if text.isprintable() else repr(text)[1:-1]
        if text not in self._notes:
            self._notes[text] = line() if callable(line) else line

    def unused(self, name: str) -> None:
        """Tell the user that a key or attribute was not read. One note lists them all."""
        self._unused[name] = None

    def beside(self, file: str, text: str) -> Document:
        """Another file that this one names. Its notes are shown with this one's."""
        self._companions.append(Document(file, text, self.plugins, self.options))
        return self._companions[-1]

    def notes(self) -> Iterator[str]:
        """Each note as the user sees it, with its file and line."""
        for companion in self._companions:
            yield from companion.notes()
        for text, line in self._notes.items():
            yield self._placed(text, line)
        if names := list(self._unused):
            more = f" and {len(names) - _MOST_LISTED:,} more" * (len(names) > _MOST_LISTED)
            yield self._placed(
                f"not used: {', '.join(map(short_repr, names[:_MOST_LISTED]))}{more}"
            )

    def domain(self, name: str, options: Mapping[str, object], line: int | None = None) -> Domain:
        """Make the domain that some plugin registers under `name`."""
        try:
            return build(self.plugins.get(Domain, name), options)
        except InputError as error:
            raise self.error(error, line) from error

    def _placed(self, text: object, line: int | None = None) -> str:
        return f"{self.file}{f', line {line}' if line else ''}: {text}"
