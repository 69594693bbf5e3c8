"""The other solvers. Each loads its library only when called, and answers as Crewline does."""

import json
import math
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import datasets

Result = dict[str, Any]


@dataclass
class Job:
    file: Path
    threads: int
    limit: float
    program: Path


def cpsat_direct(job: Job) -> Result:
    import cpsat

    return cpsat.solve_direct(datasets.load(job.file), job.threads, job.limit)


def cpsat_cores(job: Job) -> Result:
    import cpsat

    return cpsat.solve_direct(datasets.load(job.file), job.threads, job.limit, cores=True)


def cpsat_pyjobshop(job: Job) -> Result:
    import cpsat

    return cpsat.solve_pyjobshop(datasets.load(job.file), job.threads, job.limit)


def highs(job: Job, relaxed: bool = False) -> Result:
    """On the model that `crewline convert` writes."""
    import highspy

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    options = {"output_flag": False, "threads": job.threads, "solve_relaxation": relaxed}
    for option, value in (options | {"time_limit": job.limit}).items():
        solver.setOptionValue(option, value)
    with tempfile.TemporaryDirectory() as folder:
        model = f"{folder}/model.mps"
        subprocess.run([job.program, "convert", job.file, model], capture_output=True, check=True)
        solver.readModel(model)
    solver.run()
    proven = solver.modelStatusToString(solver.getModelStatus()) == "Optimal"
    info = solver.getInfo()
    result: Result = {"status": "optimal" if proven else "unknown", "seconds": solver.getRunTime()}
    cost = info.objective_function_value
    if relaxed:
        return result | {"value": cost}
    return result | {
        "objective": round(cost) if math.isfinite(cost) else None,
        "bound": math.ceil(max(0, info.mip_dual_bound) - 1e-5),
    }


def highs_relaxation(job: Job) -> Result:
    return highs(job, relaxed=True)


def highs_unreduced(job: Job) -> Result:
    """The LP (1)-(7) of Coughlan, Lübbecke and Schulz for a turnaround: it has every start within a
    shift, where the exported model keeps only those that the links allow."""
    import highspy

    project = json.loads(job.file.read_text())
    horizon, links = project["horizon"], project["links"]
    calendars = {calendar["id"]: calendar for calendar in project["calendars"]}
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    for option, value in {"output_flag": False, "threads": job.threads, "solver": "ipm"}.items():
        solver.setOptionValue(option, value)

    def add_row(lower: float, upper: float) -> int:
        solver.addRow(lower, upper, 0, [], [])
        return int(solver.getNumRow()) - 1

    def add_column(cost: float, entries: dict[int, int]) -> None:
        solver.addCol(cost, 0, math.inf, len(entries), list(entries), list(entries.values()))

    link_rows = [add_row(0, math.inf) for _ in links]
    load_rows: dict[str, dict[int, int]] = {}
    for resource in project["resources"]:
        calendar = calendars[resource["calendar"]]
        period = calendar.get("period", horizon)
        load_rows[resource["id"]] = {
            time: add_row(-math.inf, 0)
            for time in range(horizon)
            if any(begin <= time % period < end for begin, end in calendar["shifts"])
        }
        add_column(resource["cost"], dict.fromkeys(load_rows[resource["id"]].values(), -1))
    for task in project["tasks"]:
        once = add_row(1, 1)
        into = [row for row, link in zip(link_rows, links, strict=True) if link["to"] == task["id"]]
        out = [
            row for row, link in zip(link_rows, links, strict=True) if link["from"] == task["id"]
        ]
        for mode in task["modes"]:
            ((name, demand),) = mode["demands"].items()
            for start in load_rows[name]:
                finish = start + mode["duration"]
                if all(time in load_rows[name] for time in range(start, finish)):
                    loads = {load_rows[name][time]: demand for time in range(start, finish)}
                    times = dict.fromkeys(into, start) | dict.fromkeys(out, -finish)
                    add_column(0, {once: 1} | loads | times)
    solver.run()
    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    return {"status": status, "value": solver.getInfo().objective_function_value}
