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


class Source(NamedTuple):
    name: bytes
    text: str | None  # None: it is in the file of that name
    overrides: tuple[bytes, ...]

    def changed(self, overrides: Overrides) -> Source:
        """With more overrides, as a dict or as words such as "time.end=2"."""
        if isinstance(overrides, Mapping):
            overrides = [f"{key}={spelled(value)}" for key, value in overrides.items()]
        words = [overrides] if isinstance(overrides, str) else overrides or ()
        return self._replace(overrides=(*self.overrides, *map(os.fsencode, words)))


def plain(value: Any) -> Any:
    """In the types that JSON has. A key whose value is None is left out."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, (list, tuple, range)):
        return [plain(item) for item in value]
    if value is None or isinstance(value, (str, int, float)):
        return value
    raise InputError(f"{value!r} is not a number, a text, a list or a dict; a formula is a text")


def spelled(value: Any) -> str:
    """As on the command line. JSON is YAML."""
    value = plain(value)
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def source_of(case: Case, overrides: Overrides = None) -> Source:
    if isinstance(case, Mapping):
        return Source(b"case", spelled(case), ()).changed(overrides)
    return Source(os.fsencode(case), None, ()).changed(overrides)
