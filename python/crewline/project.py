"""A project as plain data. The fields are the keys of the project file, and mean the same."""

import json
from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, TypeVar

from crewline import _core
from crewline._bridge import Date, Snapshot, to_json
from crewline.errors import InputError

Spans = Sequence[Sequence[int]]
"""Pairs of (begin, end)."""
Steps = int | Sequence[Sequence[int]]
"""A number, or pairs of (from, value)."""
Demand = Steps | Sequence[int]
"""A number, one for each working period of the task, or steps by working period."""
Objective = Literal["makespan", "resource_cost", "lateness"]
Goal = Literal["makespan", "resource_cost", "lateness", "priority", "change"]
LinkType = Literal["FS", "SS", "FF", "SF"]


@dataclass(slots=True)
class Calendar:
    """Working time: the shifts, less `closed`, plus `opened`."""

    id: str
    shifts: Spans
    period: int | None = None
    _: KW_ONLY
    closed: Spans = field(default_factory=list)
    opened: Spans = field(default_factory=list)
    name: str = ""


@dataclass(slots=True)
class Resource:
    """A crew or machine, or a budget if it is nonrenewable. No capacity means no limit."""

    id: str
    capacity: Steps | None = None
    _: KW_ONLY
    cost: int = 1
    calendar: str | None = None
    type: Literal["renewable", "nonrenewable"] = "renewable"
    name: str = ""
    scale: int = 1
    admits_oversized: bool = False
    forced_load: Steps | None = None


@dataclass(slots=True)
class Mode:
    """One way to do a task."""

    duration: Steps
    demands: dict[str, Demand] = field(default_factory=dict)
    only_start: int | None = None
    avoids: str | None = None


@dataclass(slots=True)
class Task:
    """A piece of work, done in exactly one of its modes."""

    id: str
    modes: list[Mode] = field(default_factory=list)
    _: KW_ONLY
    name: str = ""
    pausable: bool = False
    release: int = 0
    deadline: int | None = None
    calendar: str | None = None
    group: str | None = None
    stored: Sequence[int] | None = None
    actual_start: int | None = None
    actual_finish: int | None = None
    hidden: bool = False
    due: int | None = None
    late_cost: int = 1
    early_cost: int = 0
    priority: int = 0
    as_late_as_possible: bool = False

    def add_mode(self, duration: Steps, demands: Mapping[str, Demand] | None = None) -> "Task":
        """Adds a way to do the task, and returns the task."""
        self.modes.append(Mode(duration, dict(demands or {})))
        return self


@dataclass(slots=True)
class Link:
    """`lag <= (end of to) - (end of from_) <= max_lag`, where `type` names the two ends."""

    from_: str
    to: str
    type: LinkType = "FS"
    _: KW_ONLY
    lag: int = 0
    max_lag: int | None = None
    lag_calendar: str | None = None


@dataclass(slots=True)
class Group:
    """A heading in the work breakdown."""

    id: str
    name: str = ""
    parent: str | None = None


@dataclass(slots=True)
class Hammock:
    """Resources held from the first end of a task that starts it to the last that finishes it."""

    id: str
    demands: dict[str, int]
    _: KW_ONLY
    starts_with: Sequence[str] = field(default_factory=list)
    starts_after: Sequence[str] = field(default_factory=list)
    finishes_with: Sequence[str] = field(default_factory=list)
    finishes_before: Sequence[str] = field(default_factory=list)
    calendar: str | None = None
    name: str = ""
    levelled: bool = True


_Item = TypeVar("_Item", Calendar, Resource, Task, Link, Group)
_Named = TypeVar("_Named", Resource, Task)


def _added(items: list[_Item], item: _Item) -> _Item:
    items.append(item)
    return item


def _find(items: list[_Named], kind: str, id: str) -> _Named:
    for item in items:
        if item.id == id:
            return item
    raise InputError(f'no {kind} has the id "{id}"')


Tasks = Task | str | Iterable[Task | str]
"""One task or several, each as itself or by its id."""


def _id_of(task: Task | str) -> str:
    return task.id if isinstance(task, Task) else task


def ids_of(tasks: Tasks) -> list[str]:
    return [_id_of(task) for task in ([tasks] if isinstance(tasks, Task | str) else tasks)]


@dataclass(slots=True, repr=False)
class Project:
    """Change it freely: it is validated when it is solved, checked or written."""

    name: str = ""
    _: KW_ONLY
    objective: Objective = "makespan"
    horizon: int | None = None
    start_date: Date | None = None
    period_seconds: int | None = None
    calendars: list[Calendar] = field(default_factory=list)
    resources: list[Resource] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    tasks: list[Task] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    goals: Sequence[Goal] = field(default_factory=list)
    hammocks: list[Hammock] = field(default_factory=list)
    _source: tuple[bytes, str, bytes] | None = field(default=None, compare=False)
    _reading: "_core._Reading | None" = field(default=None, compare=False)

    @property
    def columns(self) -> str:
        """What each column of a task table was taken for; empty for other projects."""
        return self._reading[1] if self._reading else ""

    def add_calendar(
        self,
        id: str,
        shifts: Spans,
        period: int | None = None,
        *,
        closed: Spans = (),
        opened: Spans = (),
        name: str = "",
    ) -> Calendar:
        """Adds working time. With a `period` the shifts repeat; `closed` and `opened` do not."""
        calendar = Calendar(id, shifts, period, closed=list(closed), opened=list(opened), name=name)
        return _added(self.calendars, calendar)

    def add_resource(
        self,
        id: str,
        capacity: Steps | None = None,
        *,
        cost: int = 1,
        calendar: str | None = None,
        name: str = "",
    ) -> Resource:
        """Adds a crew or machine, whose capacity holds in each period."""
        resource = Resource(id, capacity, cost=cost, calendar=calendar, name=name)
        return _added(self.resources, resource)

    def add_budget(self, id: str, capacity: int, *, name: str = "") -> Resource:
        """Adds a nonrenewable resource, whose capacity holds for the sum over all tasks."""
        return _added(self.resources, Resource(id, capacity, type="nonrenewable", name=name))

    def add_group(self, id: str, name: str = "", parent: str | None = None) -> Group:
        """Adds a heading for reports."""
        return _added(self.groups, Group(id, name, parent))

    def add_task(
        self,
        id: str,
        duration: Steps | None = None,
        demands: Mapping[str, Demand] | None = None,
        *,
        after: Tasks = (),
        pausable: bool = False,
        release: int = 0,
        deadline: int | None = None,
        calendar: str | None = None,
        name: str = "",
        group: str | None = None,
        due: int | None = None,
        late_cost: int = 1,
        early_cost: int = 0,
        priority: int = 0,
        as_late_as_possible: bool = False,
    ) -> Task:
        """Adds a task that starts once those in `after` have finished.

        `duration` and `demands` make its first mode; `Task.add_mode` adds others.
        """
        task = Task(
            id,
            name=name,
            pausable=pausable,
            release=release,
            deadline=deadline,
            calendar=calendar,
            group=group,
            due=due,
            late_cost=late_cost,
            early_cost=early_cost,
            priority=priority,
            as_late_as_possible=as_late_as_possible,
        )
        if duration is not None:
            task.add_mode(duration, demands)
        elif demands:
            raise InputError(f'task "{id}" has demands but no duration')
        for earlier in ids_of(after):
            self.add_link(earlier, task)
        return _added(self.tasks, task)

    def add_link(
        self,
        from_: Task | str,
        to: Task | str,
        type: LinkType = "FS",
        *,
        lag: int = 0,
        max_lag: int | None = None,
        lag_calendar: str | None = None,
    ) -> Link:
        """Adds a link; by default `to` starts once `from_` has finished."""
        link = Link(
            _id_of(from_), _id_of(to), type, lag=lag, max_lag=max_lag, lag_calendar=lag_calendar
        )
        return _added(self.links, link)

    def task(self, id: str) -> Task:
        """The task with this id."""
        return _find(self.tasks, "task", id)

    def resource(self, id: str) -> Resource:
        """The resource with this id."""
        return _find(self.resources, "resource", id)

    def copy(self) -> "Project":
        """An independent copy, to change for a scenario."""
        return deepcopy(self)

    def __repr__(self) -> str:
        sizes = f"{len(self.tasks)} tasks, {len(self.resources)} resources, {len(self.links)} links"
        return f"<Project {self.name!r}: {sizes}>"


def require_project(project: object) -> None:
    if not isinstance(project, Project):
        raise TypeError(f"expected a Project, not {project!r}; crewline.read opens a file")


def snapshot_of(project: Project) -> Snapshot:
    require_project(project)
    return Snapshot(to_json(project), project._source, project._reading)


def project_from(native: _core.Project) -> Project:
    data = json.loads(native.json())
    del data["format"]
    for task in data["tasks"]:
        task["modes"] = [Mode(**mode) for mode in task["modes"]]
    for link in data["links"]:
        link["from_"] = link.pop("from")
    kinds = dict(calendars=Calendar, resources=Resource, groups=Group, tasks=Task, links=Link)
    for key, kind in kinds.items():
        data[key] = [kind(**item) for item in data.get(key, [])]
    data["hammocks"] = [Hammock(**hammock) for hammock in data.get("hammocks", [])]
    return Project(**data, _source=native.source(), _reading=native.reading())
