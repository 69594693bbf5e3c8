"""The other solvers. Each loads its library only when called, and answers as Crewline does."""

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
