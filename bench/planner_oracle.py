"""MPXJ's view of a planner's file: an oracle that shares no code with Crewline."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

Dates = tuple[datetime | None, datetime | None]


@dataclass
class View:
    """Tasks are keyed by their unique id; summaries are left out."""

    labels: dict[int, str] = field(default_factory=dict)
    names: dict[int, str] = field(default_factory=dict)
    links: set[tuple[int, int, str, str]] = field(default_factory=set)
    constraints: dict[int, tuple[str, datetime | None]] = field(default_factory=dict)
    dates: dict[int, Dates] = field(default_factory=dict)
    """Of unstarted tasks, as the file gives them."""
    rescheduled: dict[int, Dates] = field(default_factory=dict)
    """The same after MPXJ's own scheduler; an equal point of working time counts as kept."""
    failure: str = ""
    """Why MPXJ refused to read or schedule a project, if it did."""

    def moved(self) -> list[str]:
        return [self.labels[key] for key, new in self.rescheduled.items() if new != self.dates[key]]


@cache
def java() -> Any:
    import jpype
    import mpxj  # noqa: F401 (it sets the class path)

    quiet = (
        "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory"
    )
    # Left to itself, Java takes over Ctrl-C and ends the whole process at it.
    jpype.startJVM("-Xrs", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", quiet, interrupt=False)
    return jpype


def to_python(moment: Any) -> datetime | None:
    return None if moment is None else datetime.fromisoformat(str(moment))


def same_point(task: Any, old: Any, new: Any) -> bool:
    if old is None or new is None:
        return False
    minutes = java().JClass("org.mpxj.TimeUnit").MINUTES
    first, last = (old, new) if old.isBefore(new) else (new, old)
    return bool(task.getEffectiveCalendar().getWork(first, last, minutes).getDuration() < 1)


def reschedule(project: Any, tasks: list[Any], primavera: bool, view: View) -> None:
    before = [(task.getStart(), task.getFinish()) for task in tasks]
    name = "org.mpxj.cpm.PrimaveraScheduler" if primavera else "org.mpxj.cpm.MicrosoftScheduler"
    properties = project.getProjectProperties()
    start = properties.getPlannedStart() if primavera else properties.getStartDate()
    for task in tasks:  # The scheduler insists on these two, which some producers leave out.
        if task.getActualDuration() is None and task.getDuration() is not None:
            unit = task.getDuration().getUnits()
            task.setActualDuration(java().JClass("org.mpxj.Duration").getInstance(0, unit))
            task.setRemainingDuration(task.getDuration())
    try:
        java().JClass(name)().schedule(project, start)
    except java().JException as error:
        view.failure = str(error)
        return
    for task, (old_start, old_finish) in zip(tasks, before, strict=True):
        start, finish = task.getStart(), task.getFinish()
        view.rescheduled[int(task.getUniqueID())] = (
            to_python(old_start if same_point(task, old_start, start) else start),
            to_python(old_finish if same_point(task, old_finish, finish) else finish),
        )


def is_primavera(path: Path) -> bool:
    return path.suffix == ".xer" or b"<APIBusinessObjects" in path.read_bytes()[:2000]


def convert_to_p6_xml(path: Path, written: Path) -> None:
    projects = java().JClass("org.mpxj.reader.UniversalProjectReader")().readAll(str(path))
    exported = [one for one in projects if one.getProjectProperties().getExportFlag()]
    writer = java().JClass("org.mpxj.primavera.PrimaveraPMFileWriter")()
    writer.write(java().JClass("java.util.ArrayList")(exported), str(written))


def view_of(path: Path) -> View:
    view = View()
    primavera = is_primavera(path)
    try:
        projects = java().JClass("org.mpxj.reader.UniversalProjectReader")().readAll(str(path))
    except java().JException as error:
        return View(failure=str(error))
    for project in projects:
        if path.suffix == ".xer" and not project.getProjectProperties().getExportFlag():
            continue
        unstarted = []
        for task in project.getTasks():
            if task.getSummary() or (not primavera and task.getUniqueID() == 0):
                continue
            if primavera and task.getActivityType() is None:
                continue
            key = int(task.getUniqueID())
            view.labels[key] = str(task.getActivityID() if primavera else task.getID())
            view.names[key] = str(task.getName())
            for link in task.getPredecessors():
                first = int(link.getPredecessorTask().getUniqueID())
                view.links.add((first, key, str(link.getType()), str(link.getLag())))
            kind = task.getConstraintType()
            if kind is not None and kind.name() != "AS_SOON_AS_POSSIBLE":
                view.constraints[key] = (str(kind.name()), to_python(task.getConstraintDate()))
            if task.getActualStart() is None:
                view.dates[key] = (to_python(task.getStart()), to_python(task.getFinish()))
                unstarted.append(task)
        reschedule(project, unstarted, primavera, view)
    return view
