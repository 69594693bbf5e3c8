"""Crewline schedules projects with limited crews, and proves how good the answer is.

The names in `__all__` are the public API. The modules that they come from are not.
"""

from crewline import _core
from crewline.errors import (
    Error,
    FileWarning,
    InputError,
    InternalError,
    OutputError,
    UnsupportedError,
)
from crewline.files import generate, read, read_result, write, write_annotated, write_template
from crewline.project import Calendar, Group, Hammock, Link, Mode, Project, Resource, Task
from crewline.results import (
    Bottlenecks,
    Conflict,
    Miss,
    Progress,
    Relief,
    Remedy,
    Result,
    Rule,
    ScheduledTask,
    Tradeoff,
    TradeoffPoint,
)
from crewline.solving import bottlenecks, check, solve, tradeoff
from crewline.studies import Case, Outcome, Study, solve_many

__version__ = _core.version()

__all__ = [
    "Bottlenecks",
    "Calendar",
    "Case",
    "Conflict",
    "Error",
    "FileWarning",
    "Group",
    "Hammock",
    "InputError",
    "InternalError",
    "Link",
    "Miss",
    "Mode",
    "Outcome",
    "OutputError",
    "Progress",
    "Relief",
    "Remedy",
    "Project",
    "Resource",
    "Result",
    "Rule",
    "ScheduledTask",
    "Study",
    "Task",
    "Tradeoff",
    "TradeoffPoint",
    "UnsupportedError",
    "bottlenecks",
    "check",
    "generate",
    "read",
    "read_result",
    "solve",
    "solve_many",
    "tradeoff",
    "write",
    "write_annotated",
    "write_template",
]
