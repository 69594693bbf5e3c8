"""Measures how closely each engine keeps the time limit on large projects.

python3 bench/time_limits.py [--limits SECONDS...] [--threads N]
"""

import argparse
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

import datasets
from scale import PLANTS, print_head, print_row

ENGINES = ("auto", "heuristic", "branch-price", "branch-price-cut", "branch-bound")
REFUSED = 2
ANSWERED = (0, 3, 4)
SECONDS_BEFORE_SIGNAL = 1.5


@dataclass
class Case:
    file: Path
    engine: str
    outputs: list[Path] = field(default_factory=list)


@dataclass
class Run:
    seconds: float
    refused: bool


def run(options: argparse.Namespace, case: Case, limit: float, interrupt: bool = False) -> Run:
    """The wall time of the whole process or, with `interrupt`, the part of it after SIGINT."""
    command = [str(options.program), "solve", str(case.file), "--json", "--engine", case.engine]
    command += ["--threads", str(options.threads), "--time-limit", str(limit)]
    for output in case.outputs:
        command += ["-o", str(output)]
    with tempfile.TemporaryFile("w+") as errors:
        begin = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        if interrupt:
            time.sleep(SECONDS_BEFORE_SIGNAL)
            begin = time.perf_counter()
            process.send_signal(signal.SIGINT)
        status = process.wait()
        seconds = time.perf_counter() - begin
        if status != REFUSED and status not in ANSWERED:
            errors.seek(0)
            raise RuntimeError(f"{case.file}: exit status {status}: {errors.read()}")
    return Run(seconds, status == REFUSED)


def generated(options: argparse.Namespace, folder: Path, kind: str, tasks: int) -> Path:
    file = folder / f"{kind}{tasks}.json"
    command = [str(options.program), "generate", kind, "--set", f"tasks={tasks}", "-o", str(file)]
    subprocess.run(command, check=True, capture_output=True)
    return file


def cases_in(options: argparse.Namespace, folder: Path) -> list[Case]:
    """Every engine on the largest plant, and those that refuse it on large projects they take."""
    plant = PLANTS / "plant20000.json"
    outputs = [folder / f"plan.{extension}" for extension in ("html", "xlsx", "json")]
    return [
        *(Case(plant, engine) for engine in ENGINES),
        Case(plant, "auto", outputs),
        Case(generated(options, folder, "rcpsp", 600), "branch-price"),
        Case(generated(options, folder, "turnaround", 500), "branch-price-cut"),
        Case(generated(options, folder, "rcpsp", 1990), "branch-bound"),
    ]


def cell_of(measured: Run, limit: float) -> str:
    """In bold if it is over by more than 5% and 0.2 s."""
    text = f"{measured.seconds:.2f} s"
    if measured.refused:
        text = f"refused in {text}"
    return f"**{text}**" if measured.seconds > limit + max(0.05 * limit, 0.2) else text


def report(options: argparse.Namespace, case: Case) -> None:
    runs = [run(options, case, limit) for limit in options.limits]
    cells = [cell_of(*pair) for pair in zip(runs, options.limits, strict=True)]
    refused = any(measured.refused for measured in runs)
    answer = "-" if refused else f"{run(options, case, 60, interrupt=True).seconds:.2f} s"
    written = ", ".join(output.suffix for output in case.outputs)
    engine = f"`{case.engine}`, writing {written}" if written else f"`{case.engine}`"
    print_row(case.file.name, engine, *cells, answer)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=datasets.ROOT / "build" / "crewline")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--limits", type=float, nargs="+", default=[0.5, 1, 2, 6], help="seconds")
    options = parser.parse_args()
    print_head("File", "Engine", *(f"{limit:g} s" for limit in options.limits), "After SIGINT")
    with tempfile.TemporaryDirectory() as folder:
        for case in cases_in(options, Path(folder)):
            report(options, case)


if __name__ == "__main__":
    main()
