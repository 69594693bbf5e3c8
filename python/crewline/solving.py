"""Searching and checking. Other threads run meanwhile, and Ctrl-C raises KeyboardInterrupt."""

import json
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from crewline import _core
from crewline._bridge import Date, date_text, fill, setting_texts, to_json
from crewline.errors import InputError
from crewline.files import FilePath
from crewline.project import Project, Tasks, ids_of, require_project, snapshot_of
from crewline.results import (
    Bottlenecks,
    Progress,
    Relief,
    Result,
    Rule,
    Tradeoff,
    curve_from,
    result_from,
)

OnProgress = Callable[[Progress], bool | None] | None


def _keep_going(on_progress: OnProgress) -> Callable[..., bool]:
    def keep_going(*state: Any) -> bool:
        answer = on_progress(Progress(*state)) if on_progress else None
        return answer is None or bool(answer)

    return keep_going


def _period(when: int | Date | None, of_date: Callable[[str], int | None]) -> int | None:
    if not isinstance(when, Date):
        return when
    period = of_date(date_text(when))
    if period is None:
        raise InputError(f"the date {when} needs a project with a start_date")
    return period


def _search_options(
    engine: str,
    time_limit: float,
    threads: int,
    seed: int,
    work_limit: float | None,
    settings: Mapping[str, object] | None,
) -> _core.Options:
    options = _core.Options()
    fill(options, engine=engine, seed=seed, settings=setting_texts(settings))
    fill(options, time_limit=time_limit, work_limit=work_limit, threads=threads)
    return options


def _add_replanning(
    options: _core.Options,
    native: _core.Project,
    start_from: Result | None,
    pinned: Tasks,
    pin_before: int | Date | None,
) -> None:
    fill(options, pinned=ids_of(pinned), pin_before=_period(pin_before, native.start_from))
    if start_from is not None:
        options.start_from(native, to_json(start_from))


def solve(
    project: Project,
    *,
    engine: str = "auto",
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 0,
    work_limit: float | None = None,
    settings: Mapping[str, object] | None = None,
    start_from: Result | None = None,
    pinned: Tasks = (),
    pin_before: int | Date | None = None,
    explain_conflict: bool = True,
    on_progress: OnProgress = None,
    proof: FilePath | None = None,
) -> Result:
    """Finds the best schedule within the limits, on all cores unless `threads` is given.

    Tasks in `pinned`, and those that start before `pin_before`, keep the mode and start that
    `start_from` gives them. `on_progress` is called after improvements and about ten times a
    second; if it returns False, the search ends with the best schedule so far.

    With `proof`, the model and a proof for `pumpkin-checker` are written to that path plus `.fzn`
    and `.drcp`, and the result's status and bound claim no more than that proof shows.
    """
    snapshot = snapshot_of(project)
    native = snapshot.load()
    options = _search_options(engine, time_limit, threads, seed, work_limit, settings)
    _add_replanning(options, native, start_from, pinned, pin_before)
    fill(options, explain_conflict=explain_conflict)
    if proof is not None:
        options.set_proof(os.fsencode(proof))
    return result_from(json.loads(_core.solve(native, options, _keep_going(on_progress))), snapshot)


def tradeoff(
    project: Project,
    *,
    from_: int | Date | None = None,
    to: int | Date | None = None,
    downtime_cost: float | None = None,
    engine: str = "auto",
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 0,
    work_limit: float | None = None,
    settings: Mapping[str, object] | None = None,
    start_from: Result | None = None,
    pinned: Tasks = (),
    pin_before: int | Date | None = None,
    on_progress: OnProgress = None,
) -> Tradeoff:
    """The cheapest crews for each horizon from `from_` to `to`. The limits cover them all."""
    require_project(project)
    snapshot = snapshot_of(replace(project, objective="makespan"))  # Valid without a horizon.
    native = snapshot.load()
    options = _search_options(engine, time_limit, threads, seed, work_limit, settings)
    _add_replanning(options, native, start_from, pinned, pin_before)
    first, last = _period(from_, native.finish_by), _period(to, native.finish_by)
    text = _core.tradeoff(native, options, _keep_going(on_progress), first, last, downtime_cost)
    return curve_from(text, snapshot)


def bottlenecks(
    project: Project,
    *,
    engine: str = "auto",
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 0,
    work_limit: float | None = None,
    settings: Mapping[str, object] | None = None,
    on_progress: OnProgress = None,
) -> Bottlenecks:
    """Tries one more unit of each full resource. The limits cover all the searches."""
    snapshot = snapshot_of(project)
    options = _search_options(engine, time_limit, threads, seed, work_limit, settings)
    base, data = json.loads(_core.bottlenecks(snapshot.load(), options, _keep_going(on_progress)))
    reliefs = [Relief(**relief) for relief in data["reliefs"]]
    return Bottlenecks(result_from(base, snapshot), reliefs, seconds=data["seconds"])


def check(project: Project, result: Result | None = None) -> list[Rule]:
    """The rules that the result breaks or, without one, that the project's stored dates break.

    An empty list means that the check passes. An invalid project raises InputError.
    """
    text = None if result is None else to_json(result)
    return [Rule(*parts) for parts in _core.check(snapshot_of(project).load(), text)]
