"""How closely each engine keeps the time limit on large projects."""

import signal
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

from runs import ANSWERED, Bench, Solver
from tables import Tables

from suites.plants import PLANTS

ENGINES = ("auto", "heuristic", "branch-price", "branch-price-cut", "branch-bound")
LIMITS = (0.5, 1, 2, 6)
REFUSED = 2
SECONDS_BEFORE_SIGNAL = 1.5


def timed(command: list[str], interrupt: bool = False) -> str:
    """The wall time of the whole process or, with `interrupt`, the part of it after SIGINT."""
    begin = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    if interrupt:
        time.sleep(SECONDS_BEFORE_SIGNAL)
        begin = time.perf_counter()
        process.send_signal(signal.SIGINT)
    errors = process.communicate()[1].decode()
    seconds = f"{time.perf_counter() - begin:.2f} s"
    if process.returncode not in (REFUSED, *ANSWERED):
        raise RuntimeError(f"{command}: exit status {process.returncode}: {errors}")
    return f"refused in {seconds}" if process.returncode == REFUSED else seconds


def line_of(bench: Bench, file: Path, engine: str, outputs: Sequence[str] = ()) -> list[str]:
    def command(limit: float) -> list[str]:
        written = [part for end in outputs for part in ("-o", f"{bench.folder}/plan{end}")]
        return [*bench.command(Solver(engine=engine), file, limit), *written]

    cells = [timed(command(min(limit, bench.cap))) for limit in LIMITS]
    cells.append("-" if "refused" in cells[-1] else timed(command(60), interrupt=True))
    return [file.name, f"`{engine}`" + f", writing {', '.join(outputs)}" * bool(outputs), *cells]


def measure(bench: Bench) -> Tables:
    """Every engine on the largest plant, and those that refuse it on large projects they take."""
    plant = PLANTS / "plant20000.json"
    return {
        "time-limits": [
            ["File", "Engine", *(f"{limit:g} s" for limit in LIMITS), "After SIGINT"],
            *(line_of(bench, plant, engine) for engine in ENGINES),
            line_of(bench, plant, "auto", [".html", ".xlsx", ".json"]),
            line_of(bench, bench.generated("rcpsp", 600), "branch-price"),
            line_of(bench, bench.generated("turnaround", 500), "branch-price-cut"),
            line_of(bench, bench.generated("rcpsp", 1990), "branch-bound"),
        ]
    }
