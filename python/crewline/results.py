"""What a search returns. The fields are the keys of the result file, and mean the same."""

import json
from dataclasses import KW_ONLY, asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal

from crewline import _core
from crewline._bridge import Snapshot, to_json
from crewline.errors import InputError

if TYPE_CHECKING:
    import pandas

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


def table_of(rows: list[dict[str, Any]], columns: list[str]) -> "pandas.DataFrame":
    """Indexed by the first column."""
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_pandas needs pandas: pip install pandas") from error
    return pandas.DataFrame(rows, columns=columns).set_index(columns[0])


@dataclass(slots=True)
class ScheduledTask:
    """A task occupies [start, finish). Modes count from 1."""

    id: str
    mode: int
    start: int
    finish: int
    _: KW_ONLY
    start_date: str | None = None
    finish_date: str | None = None


@dataclass(slots=True)
class Rule:
    """One rule of a project, as part of a conflict or as broken by a schedule."""

    kind: str
    ids: list[str]
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(slots=True)
class Remedy:
    """One change that gives an infeasible project a schedule; `proven` if no less would do."""

    rule: Rule
    extra: int
    proven: bool

    def __str__(self) -> str:
        return self.rule.text


@dataclass(slots=True)
class Miss:
    """A task that finishes `by` periods after it is due, `unavoidable` of them with any crews."""

    id: str
    by: int
    unavoidable: int
    cause: Rule


@dataclass(slots=True)
class Conflict:
    """Rules that no schedule can keep together."""

    rules: list[Rule]
    irreducible: bool
    remedies: list[Remedy] = field(default_factory=list)
    digest: list[str] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Progress:
    """The state of a running search; `objective` is None until its goal's turn has a schedule."""

    seconds: float
    objective: int | None
    bound: int
    goal: str = "makespan"
    goal_value: int | None = None


@dataclass(slots=True)
class Result:
    """A verified schedule and a proven bound. A notebook shows it as a Gantt chart."""

    status: Status
    _: KW_ONLY
    objective: int | None = None
    bound: int | None = None
    makespan: int | None = None
    engine: str = ""
    seconds: float = 0
    peaks: dict[str, int] = field(default_factory=dict)
    tasks: list[ScheduledTask] = field(default_factory=list, repr=False)
    stats: dict[str, float] = field(default_factory=dict, repr=False)
    conflict: Conflict | None = None
    start_date: str | None = field(default=None, repr=False)
    period_seconds: int | None = field(default=None, repr=False)
    finish_date: str | None = field(default=None, repr=False)
    rule_makespan: int | None = field(default=None, repr=False)
    bound_cause: Rule | None = field(default=None, repr=False)
    goals: dict[str, int] = field(default_factory=dict, repr=False)
    proven_goals: list[str] = field(default_factory=list, repr=False)
    late: list[Miss] = field(default_factory=list, repr=False)
    overloads: list[Rule] = field(default_factory=list, repr=False)
    _project: Snapshot | None = field(default=None, repr=False, compare=False)

    def task(self, id: str) -> ScheduledTask:
        """Where the task with this id is placed."""
        for task in self.tasks:
            if task.id == id:
                return task
        raise InputError(f'the result places no task with the id "{id}"')

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each task, by id, with dates if the project has them."""
        dates = ["start_date", "finish_date"] if self.start_date else []
        columns = ["id", "mode", "start", "finish", *dates]
        table = table_of([asdict(task) for task in self.tasks], columns)
        return table.astype(dict.fromkeys(dates, "datetime64[s]"))

    def _repr_svg_(self) -> str | None:
        if self._project is None:
            return None
        return _core.result_text(".svg", self._project.load(), to_json(self))


@dataclass(slots=True)
class TradeoffPoint:
    """The cheapest crews found for every horizon from `horizon` to `last_horizon`."""

    horizon: int
    last_horizon: int
    result: Result
    _: KW_ONLY
    horizon_date: str | None = None
    total_cost: float | None = None


@dataclass(slots=True)
class Tradeoff:
    """Resource cost against horizon. With a downtime cost, `points[cheapest]` costs least."""

    status: Status
    points: list[TradeoffPoint]
    _: KW_ONLY
    seconds: float = 0
    downtime_cost: float | None = None
    cheapest: int | None = None
    _project: Snapshot | None = field(default=None, repr=False, compare=False)

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each point, by horizon."""
        rows = [
            {
                "horizon": point.horizon,
                "last_horizon": point.last_horizon,
                "cost": point.result.objective,
                "bound": point.result.bound,
                "status": point.result.status,
                "total_cost": point.total_cost,
            }
            for point in self.points
        ]
        return table_of(rows, ["horizon", "last_horizon", "cost", "bound", "status", "total_cost"])

    def _repr_svg_(self) -> str | None:
        if self._project is None:
            return None
        return _core.curve_text(".svg", self._project.load(), to_json(self))


@dataclass(slots=True, kw_only=True)
class Relief:
    """What one more unit of a resource gains, in elapsed periods."""

    resource: str
    tried: bool
    makespan: int | None
    gain: int
    lateness_gain: int
    proven: bool
    finish_date: str | None = None


@dataclass(slots=True)
class Bottlenecks:
    """The earliest finish with today's limits, and the full resources, the largest gain first."""

    base: Result
    reliefs: list[Relief]
    _: KW_ONLY
    seconds: float = 0

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each resource, by id."""
        names = [each.name for each in fields(Relief)]
        return table_of([asdict(relief) for relief in self.reliefs], names)


def result_from(data: dict[str, Any], project: Snapshot | None) -> Result:
    data.pop("format", None)
    data["tasks"] = [ScheduledTask(**task) for task in data["tasks"]]
    if conflict := data.get("conflict"):
        conflict["rules"] = [Rule(**rule) for rule in conflict["rules"]]
        conflict["remedies"] = [
            Remedy(**{**remedy, "rule": Rule(**remedy["rule"])})
            for remedy in conflict.get("remedies", [])
        ]
        data["conflict"] = Conflict(**conflict)
    data["late"] = [
        Miss(**{**miss, "cause": Rule(**miss["cause"])}) for miss in data.get("late", [])
    ]
    data["overloads"] = [Rule(**rule) for rule in data.get("overloads", [])]
    if cause := data.get("bound_cause"):
        data["bound_cause"] = Rule(**cause)
    return Result(**data, _project=project)


def curve_from(text: str, project: Snapshot) -> Tradeoff:
    data = json.loads(text)
    del data["format"]
    for point in data["points"]:
        point["result"] = result_from(point["result"], project)
    data["points"] = [TradeoffPoint(**point) for point in data["points"]]
    return Tradeoff(**data, _project=project)
