"""Carries plain data to the library and back. A dataclass's public fields are its JSON keys."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from datetime import date, datetime
from typing import Any

from crewline import _core
from crewline.errors import InputError

Date = str | date
"""An ISO text such as "2027-03-01 07:30", a `date` or a `datetime` without a time zone."""


def date_text(value: int | Date) -> str:
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    return str(value)


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        names = (field.name for field in fields(value) if not field.name.startswith("_"))
        return {name.rstrip("_"): getattr(value, name) for name in names}
    if isinstance(value, date):
        return date_text(value)
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a project or result cannot hold {value!r}")


def to_json(value: object) -> str:
    return json.dumps(value, default=_plain, allow_nan=False)


def setting_texts(settings: Mapping[str, object] | None) -> dict[str, str]:
    """The values as the command line's --set would spell them."""
    return {
        key: str(value).lower() if isinstance(value, bool) else str(value)
        for key, value in (settings or {}).items()
    }


def fill(options: object, **values: object) -> None:
    """Sets the library's options; None leaves the default."""
    for name, value in values.items():
        try:
            if value is not None:
                setattr(options, name, value)
        except TypeError:
            raise TypeError(f"{name} cannot be {value!r}") from None


@dataclass(frozen=True)
class Snapshot:
    """A project as it was at one moment, in a form that pickles."""

    text: str
    source: tuple[bytes, str, bytes] | None
    reading: "_core._Reading | None" = None

    def load(self) -> _core.Project:
        try:
            return _core.project_of(self.text, self.source, self.reading)
        except InputError as error:  # The user knows of no such file.
            raise type(error)(str(error).removeprefix("project.json: ")) from None
