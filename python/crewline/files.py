"""Reading and writing. The extension chooses the format."""

import json
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Literal

from crewline import _core
from crewline._bridge import Date, date_text, fill, setting_texts, to_json
from crewline._mpxj import as_project_xml, needs_mpxj
from crewline.errors import FileWarning
from crewline.project import Goal, Objective, Project, project_from, snapshot_of
from crewline.results import Result, Tradeoff, result_from

FilePath = str | os.PathLike[str]
OnWarning = Callable[[str], object] | None


def _report(messages: list[str], on_warning: OnWarning) -> None:
    for message in messages:
        if on_warning is None:
            warnings.warn(message, FileWarning, stacklevel=3)
        else:
            on_warning(message)


def _pairs(lists: Mapping[str, str | Sequence[str]] | None) -> list[tuple[str, str]]:
    return [
        (key, value)
        for key, values in (lists or {}).items()
        for value in ([values] if isinstance(values, str) else values)
    ]


def read(
    path: FilePath,
    *,
    objective: Objective | None = None,
    horizon: int | Date | None = None,
    capacities: Mapping[str, float] | None = None,
    costs: Mapping[str, float] | None = None,
    ignore_capacities: bool = False,
    encoding: str | None = None,
    resources: FilePath | None = None,
    date_order: str | None = None,
    start: Date | None = None,
    on_warning: OnWarning = None,
    goals: Sequence[Goal] = (),
    strict_dates: bool = False,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    repeated_rows: Literal["modes", "crew"] = "modes",
    add_shifts: Mapping[str, str | Sequence[str]] | None = None,
    add_units: Mapping[str, float] | None = None,
    extend: Mapping[str, str | int] | None = None,
) -> Project:
    """Reads a project. The options are the command line's.

    What was approximated or left out goes to `on_warning`, or becomes a `FileWarning`.
    """
    options = _core.ReadOptions()
    fill(
        options,
        horizon=None if horizon is None else date_text(horizon),
        capacities=dict(capacities or {}),
        costs=dict(costs or {}),
        ignore_capacities=ignore_capacities,
        strict_dates=strict_dates,
        encoding=encoding,
        resources=None if resources is None else os.fspath(resources),
        date_order=date_order,
        start=None if start is None else date_text(start),
        columns=_pairs(columns),
        add_shifts=_pairs(add_shifts),
        add_units=dict(add_units or {}),
        extend={task: str(length) for task, length in (extend or {}).items()},
    )
    options.set_repeated_rows(repeated_rows)
    if objective is not None:
        options.set_objective(objective)
    if goals:
        options.set_goals(goals if isinstance(goals, str) else ",".join(goals))
    messages: list[str] = []
    try:
        if needs_mpxj(name := os.fsdecode(path)):
            text = as_project_xml(name)
            return project_from(_core.parse(os.fsencode(name + ".xml"), text, options, messages))
        return project_from(_core.read(os.fsencode(path), options, messages))
    finally:
        _report(messages, on_warning)


def read_result(path: FilePath, project: Project) -> Result:
    """Reads a JSON result, with its times restated if the project's start date has moved."""
    snapshot = snapshot_of(project)
    return result_from(json.loads(_core.read_result(os.fsencode(path), snapshot.load())), snapshot)


def write(
    path: FilePath,
    project: Project,
    answer: Result | Tradeoff | None = None,
    *,
    on_warning: OnWarning = None,
) -> None:
    """Writes a project, its schedule or its curve. The file is replaced whole or not at all."""
    native = snapshot_of(project).load()
    messages: list[str] = []
    if answer is None:
        _core.write_project(os.fsencode(path), native, messages)
    else:
        writer = _core.write_curve if isinstance(answer, Tradeoff) else _core.write_result
        writer(os.fsencode(path), native, to_json(answer), messages)
    _report(messages, on_warning)


def write_annotated(path: FilePath, project: Project, result: Result) -> None:
    """Writes the task table that the project came from, with the schedule beside its rows."""
    _core.write_annotated(os.fsencode(path), snapshot_of(project).load(), to_json(result))


def write_template(path: FilePath) -> None:
    """Writes an .xlsx workbook for a planner to fill in."""
    _core.write_template(os.fsencode(path))


def generate(kind: str, seed: int = 0, **settings: object) -> Project:
    """A random project of the kind "turnaround", "plant", "rcpsp" or "site"."""
    return project_from(_core.generate(kind, seed, setting_texts(settings)))
