"""Solves by Crewline and its peers: timed, checked, and saved for an interrupted run."""

import hashlib
import json
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import datasets
import record_book

Row = dict[str, Any]
SAVED = datasets.ROOT / "build" / "bench.jsonl"
ANSWERED = (0, 3, 4)


@dataclass(frozen=True)
class Solver:
    label: str = "Crewline"
    engine: str = "auto"
    threads: int = 2
    settings: tuple[str, ...] = ()
    seed: int = 0
    peer: str = ""  # A function of peers.py, in place of Crewline.
    weighed: bool = False  # Measures memory too, which adds a millisecond.
    counted: bool = False  # Its limit is on counted work, so one thread repeats exactly.


def is_proven(row: Row) -> bool:
    return row["status"] in ("optimal", "infeasible")


def closers(rows: list[Row]) -> dict[str, str]:
    """Of a pricing engine's proofs, those in which each means closed a node."""
    proofs = [row["stats"] for row in rows if is_proven(row)]
    means = {
        "Quick bound": "quick_bound",
        "Propagation": "propagation",
        "Time-indexed LP": "period_lp",
        "Sweep": "sweep",
        "The paper's LP": "lp",
    }
    counts = {name: sum(f"closed_by_{key}" in one for one in proofs) for name, key in means.items()}
    return {"Proven": f"{len(proofs)} of {len(rows)}"} | {k: str(n) for k, n in counts.items()}


def check(file: Path, result: Row) -> None:
    """Raises at a schedule that the referee rejects, or a claim against the known bounds."""
    if result.get("tasks"):
        datasets.referee().check(datasets.load(file), result)
    lower, upper = datasets.known_bounds().get(datasets.key_of(file), ("", ""))
    objective, bound = result.get("objective"), result.get("bound") or 0
    if objective is not None and (lower == "infeasible" or (lower and objective < int(lower))):
        raise RuntimeError(f"{file}: the schedule of {objective} contradicts the bound {lower}")
    if upper.isdigit() and (result["status"] == "infeasible" or bound > int(upper)):
        raise RuntimeError(f"{file}: the proof contradicts the known schedule of {upper}")


def run_peer(solver: Solver, file: Path, limit: float, program: Path) -> Row:
    import peers

    result: Row = getattr(peers, solver.peer)(peers.Job(file, solver.threads, limit, program))
    return result


class Bench:
    def __init__(self, program: Path, cap: float, again: bool, alone: bool, write: bool) -> None:
        self.program, self.cap, self.alone, self.write = program, cap, alone, write
        self.build = hashlib.sha256(program.read_bytes()).hexdigest()[:12]
        lines = SAVED.read_text().splitlines() if SAVED.exists() and not again else []
        self.saved: dict[str, Row] = dict(map(json.loads, lines))
        self.saving = threading.Lock()
        self.scratch = tempfile.TemporaryDirectory()
        self.folder = Path(self.scratch.name)

    def call(self, *arguments: object) -> subprocess.CompletedProcess[str]:
        command = [str(part) for part in (self.program, *arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    def generated(self, kind: str, tasks: int) -> Path:
        file = self.folder / f"{kind}{tasks}.json"
        self.call("generate", kind, "--set", f"tasks={tasks}", "-o", file).check_returncode()
        return file

    def command(self, solver: Solver, file: Path, limit: float) -> list[str]:
        command = [self.program, "solve", file, "--json", "--engine", solver.engine]
        command += ["--threads", solver.threads, "--seed", solver.seed]
        command += ["--work-limit" if solver.counted else "--time-limit", limit]
        return [*map(str, command), *(f"--set={setting}" for setting in solver.settings)]

    def run_crewline(self, solver: Solver, file: Path, limit: float) -> Row:
        """`seconds` is the whole process. A child's own peak memory would include ours."""
        scales = ["/usr/bin/time", "-f", "%M"] if solver.weighed else []
        began = time.perf_counter()
        ran = subprocess.run([*scales, *self.command(solver, file, limit)], capture_output=True)
        seconds = time.perf_counter() - began
        if ran.returncode not in ANSWERED:
            raise RuntimeError(f"{file}: {ran.stderr.decode()}")
        result: Row = json.loads(ran.stdout)
        if solver.weighed:
            result["megabytes"] = int(ran.stderr.split()[-1]) / 1024
        return result | {"seconds": seconds, "solve_seconds": result["seconds"], "text": ran.stdout}

    def solve(self, solver: Solver, file: Path, limit: float) -> Row:
        limit = min(limit, self.cap)
        key = f"{'' if solver.peer else self.build} {solver} {datasets.key_of(file)} {limit:g}"
        if key in self.saved:
            return self.saved[key]
        if solver.peer:
            # In a process of its own, since OR-Tools and HiGHS cannot share one.
            with ProcessPoolExecutor(1) as process:
                row = process.submit(run_peer, solver, file, limit, self.program).result()
        else:
            row = self.run_crewline(solver, file, limit)
        check(file, row)
        if self.write and not solver.peer:
            with self.saving:
                record_book.keep(file, row["text"])
        row = {name: row[name] for name in row.keys() - {"tasks", "peaks", "text"}}
        row["file"] = datasets.key_of(file)
        with self.saving, SAVED.open("a") as saved:
            print(json.dumps([key, row]), file=saved)
        self.saved[key] = row
        return row

    def solve_in_pairs(self, solver: Solver, files: Iterable[Path], limit: float) -> list[Row]:
        """Two at a time, for a solver with one thread."""
        with ThreadPoolExecutor(2) as pool:
            return list(pool.map(lambda file: self.solve(solver, file, limit), files))
