"""Many searches at once, on this machine or on a Dask cluster."""

import hashlib
import inspect
import json
import os
import re
import sys
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any

from crewline._bridge import to_json
from crewline.errors import InputError
from crewline.files import FilePath, read
from crewline.project import Project, ids_of
from crewline.results import Result, result_from, table_of
from crewline.solving import solve

if TYPE_CHECKING:
    import pandas
    from distributed import Client

_READ_OPTIONS = set(inspect.signature(read).parameters) - {"path", "on_warning"}
_SOLVE_OPTIONS = set(inspect.signature(solve).parameters) - {"project", "on_progress"}


class Case:
    """A project or file with options of its own: those of `solve` and, for a file, of `read`."""

    def __init__(self, project: Project | FilePath, **options: Any) -> None:
        # Workers may have another working directory.
        self.project = project if isinstance(project, Project) else Path(project).absolute()
        self.options = options
        for key, value in options.items():
            if key not in _SOLVE_OPTIONS | _READ_OPTIONS:
                raise TypeError(f"{key} is not an option of a case")
            if key in _READ_OPTIONS and isinstance(project, Project):
                raise TypeError(f"{key} is an option for files; change the Project itself")
            if key == "resources" and value is not None:
                options[key] = os.path.abspath(value)
            if key == "pinned":  # A set or an iterator has no digest under which to save.
                options[key] = sorted(ids_of(value))


@dataclass(slots=True)
class Outcome:
    """What became of one case: a result or an error."""

    name: str
    result: Result | None = None
    _: KW_ONLY
    error: str | None = None
    warnings: list[str] = field(default_factory=list)
    resumed: bool = False


class Study(dict[str, Outcome]):
    """The outcomes by name, in the order of the cases."""

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each case, by name."""
        figures = ["status", "objective", "bound", "makespan", "seconds"]
        rows = [
            {"name": name, "error": outcome.error}
            | {key: getattr(outcome.result, key, None) for key in figures}
            for name, outcome in self.items()
        ]
        return table_of(rows, ["name", *figures, "error"])


def _run(name: str, case: Case, stopped: Callable[[], bool]) -> Outcome:
    outcome = Outcome(name)
    reading = {key: value for key, value in case.options.items() if key in _READ_OPTIONS}
    solving = {key: value for key, value in case.options.items() if key in _SOLVE_OPTIONS}
    project = case.project
    if not isinstance(project, Project):
        project = read(project, on_warning=outcome.warnings.append, **reading)
    outcome.result = solve(project, on_progress=lambda _: not stopped(), **solving)
    outcome.result._project = None  # Thousands of results need not each carry their project.
    return outcome


_Submit = Callable[[str, Case], Future[Outcome]]


@contextmanager
def _local_pool(workers: int | None, threads: int) -> Iterator[_Submit]:
    """Threads are enough, since a search does not hold the interpreter's lock."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(workers or (max(1, (cores or 1) // threads) if threads else 1))
    stop = Event()
    try:
        yield lambda name, case: pool.submit(_run, name, case, stop.is_set)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _run_on_dask(name: str, case: Case, stop_name: str) -> Outcome:
    """Dask cannot cancel a task that has begun, so the search asks twice a second."""
    import distributed

    stop = distributed.Event(stop_name, distributed.get_client())
    asked = time.monotonic()

    def stopped() -> bool:
        nonlocal asked
        if time.monotonic() < asked + 0.5:
            return False
        asked = time.monotonic()
        return bool(stop.is_set())

    return _run(name, case, stopped)


@contextmanager
def _dask_pool(client: "Client | str") -> Iterator[_Submit]:
    try:
        import distributed
    except ImportError as error:
        raise ImportError("a cluster needs Dask: pip install distributed") from error
    with ExitStack() as stack:
        if isinstance(client, str):
            client = stack.enter_context(distributed.Client(client, set_as_default=False))
        pool = client.get_executor(pure=False)
        stack.callback(pool.shutdown, wait=False)
        stop_name = f"crewline-stop-{uuid.uuid4()}"
        try:
            # Arguments are hidden in a partial, or Dask would search them for keys of its own.
            yield lambda name, case: pool.submit(partial(_run_on_dask, name, case, stop_name))
        except BaseException:
            with suppress(Exception):  # A lost scheduler must not hide what was raised.
                distributed.Event(stop_name, client).set()
            raise


def _saved_path(folder: Path, name: str, case: Case) -> Path:
    """The name depends on all that a result depends on, so a changed case is solved again."""
    digest = hashlib.sha256(to_json([name, sorted(case.options.items())]).encode())
    for source in (case.project, case.options.get("resources")):
        if isinstance(source, Project):
            digest.update(to_json(source).encode())
        elif source is not None:
            with open(source, "rb") as file:
                while block := file.read(1 << 20):
                    digest.update(block)
    label = re.sub(r"[^\w.-]+", "_", name, flags=re.ASCII)[-80:].lstrip("._-")
    return folder / f"{label}-{digest.hexdigest()[:16]}.json"


def _load(path: Path) -> Result | None:
    try:
        return result_from(json.loads(path.read_text()), None)
    except (FileNotFoundError, ValueError):  # A power cut can leave an empty file.
        return None


def _save(path: Path, result: Result) -> None:
    draft = path.with_suffix(f".{os.getpid()}.tmp")
    try:
        draft.write_text(json.dumps({"format": "crewline-result/1"} | json.loads(to_json(result))))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


_Cases = Mapping[str, Project | FilePath | Case] | Iterable[Project | FilePath | Case]


def _named_cases(cases: _Cases, options: dict[str, Any]) -> dict[str, Case]:
    if isinstance(cases, str):
        raise TypeError("cases must be several files or projects, not one string")
    named: dict[str, Case] = {}
    pairs = cases.items() if isinstance(cases, Mapping) else enumerate(cases)
    for key, item in pairs:
        by_path = isinstance(item, str | os.PathLike) and not isinstance(cases, Mapping)
        name = str(item if by_path else key)
        if name in named:
            raise InputError(f"{name} is in the study twice; name the cases in a dict")
        case = item if isinstance(item, Case) else Case(item)
        named[name] = Case(case.project, **(options | case.options))
    return named


def _print_progress(outcome: Outcome, done: int, total: int) -> None:
    result = outcome.result
    news = f"{result.status} {result.objective}" if result else f"error: {outcome.error}"
    print(f"[{done}/{total}] {outcome.name}: {news.removesuffix(' None')}", file=sys.stderr)


def solve_many(
    cases: _Cases,
    *,
    save_to: FilePath | None = None,
    workers: int | None = None,
    client: "Client | str | None" = None,
    on_progress: Callable[[Outcome, int, int], object] | None = _print_progress,
    threads: int = 1,
    **options: Any,
) -> Study:
    """Solves files, projects or `Case`s, given as a list or as a dict by name.

    They run `workers` at a time here, or on Dask if `client` is a client or a scheduler's address.
    Each result goes into the folder `save_to` as it arrives, and the same call later solves only
    what is missing. A case that fails gets an `error` and costs nothing else.
    `on_progress(outcome, done, total)` follows each; by default it prints a line.
    Other options are those of `solve` and `read`, for every case.
    """
    if options.get("proof") is not None:
        raise InputError("the cases would overwrite one proof; give each Case its own")
    named = _named_cases(cases, options | {"threads": threads})
    outcomes: dict[str, Outcome] = {}
    paths: dict[str, Path] = {}

    def finish(outcome: Outcome) -> None:
        outcomes[outcome.name] = outcome
        if on_progress:
            on_progress(outcome, len(outcomes), len(named))

    if save_to is not None:
        Path(save_to).mkdir(parents=True, exist_ok=True)
        for name, case in named.items():
            with suppress(OSError, TypeError, ValueError):  # Running the case will name the fault.
                paths[name] = _saved_path(Path(save_to), name, case)
            if name in paths and (saved := _load(paths[name])):
                finish(Outcome(name, saved, resumed=True))

    with _local_pool(workers, threads) if client is None else _dask_pool(client) as submit:
        names = {submit(name, case): name for name, case in named.items() if name not in outcomes}
        for future in as_completed(names):
            try:
                outcome = future.result()
            except Exception as error:
                outcome = Outcome(names[future], error=str(error) or repr(error))
            if outcome.result and outcome.name in paths:
                _save(paths[outcome.name], outcome.result)
            finish(outcome)
    return Study((name, outcomes[name]) for name in named)
