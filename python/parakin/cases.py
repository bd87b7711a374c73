"""From a file or a dict, and its overrides, to the text that the solver reads."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Union

import numpy as np

from parakin.errors import InputError

Case = Union[str, "os.PathLike[str]", Mapping[str, Any]]
Overrides = Union[Mapping[str, Any], Sequence[str], None]

# The overrides with which a run writes no file.
UNWRITTEN = {"output.file": None, "checkpoint": None}


class Source(NamedTuple):
    """An input as the solver takes it: a file's name or a text, and words such as "time.end=2"."""

    name: bytes
    text: str | None  # None if `name` is the file to read
    overrides: tuple[bytes, ...]

    def changed(self, overrides: Overrides) -> Source:
        """A copy with more overrides, given as a dict or as words such as "time.end=2"."""
        if isinstance(overrides, Mapping):
            overrides = [f"{key}={as_text(value)}" for key, value in overrides.items()]
        words = [overrides] if isinstance(overrides, str) else overrides or ()
        return self._replace(overrides=(*self.overrides, *map(os.fsencode, words)))


def as_json_types(value: Any) -> Any:
    """A value in the types that JSON has. A key whose value is None is left out."""
    if isinstance(value, Mapping):
        return {str(key): as_json_types(item) for key, item in value.items() if item is not None}
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, (list, tuple, range)):
        return [as_json_types(item) for item in value]
    if value is None or isinstance(value, (str, int, float)):
        return value
    raise InputError(f"{value!r} is not a number, a text, a list or a dict; a formula is a text")


def as_text(value: Any) -> str:
    """A value as the command line takes it. The solver reads YAML, of which JSON is a part."""
    value = as_json_types(value)
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def source_of(case: Case, overrides: Overrides = None) -> Source:
    if isinstance(case, Mapping):
        return Source(b"case", as_text(case), ()).changed(overrides)
    return Source(os.fsencode(case), None, ()).changed(overrides)
