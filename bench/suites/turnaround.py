"""branch-price-cut and the levelling heuristic on the turnaround set, beside HiGHS."""

import math
from collections.abc import Callable, Iterable
from statistics import geometric_mean, mean

from datasets import files_of, known_bounds
from runs import Bench, Row, Solver, is_proven
from tables import Table, Tables

CLASSES = ("N30E60", "N50E70", "N50E100")
CALENDARS = ("C1", "C2", "C3", "C4", "C5")


def pricing_engine(*settings: str) -> Solver:
    return Solver(engine="branch-price-cut", threads=1, settings=settings)


# Each with its limit in seconds.
SOLVERS = {
    "default": (pricing_engine(), 10),
    "published": (pricing_engine("preset=published"), 4),
    "no cuts": (pricing_engine("sweep=off", "cuts=off"), 4),
    "best cuts": (pricing_engine("sweep=off", "cuts=best"), 4),
    "root": (pricing_engine("node-limit=1", "node-effort=1000", "pricing-effort=1000"), 4),
    "published root": (pricing_engine("preset=published", "node-limit=1"), 4),
    "heuristic": (Solver(engine="heuristic", threads=1), 1),
    "highs": (Solver(threads=1, peer="highs"), 10),
    "lp": (Solver(threads=1, peer="highs_relaxation"), 4),
}


def proven(rows: list[Row]) -> str:
    return f"{sum(map(is_proven, rows))} of {len(rows)}"


def shown(values: list[float], form: str, average: Callable[[list[float]], float] = mean) -> str:
    return format(average(values), form) if values else "-"


class Cells:
    """Each method gives the cells of one table for the files whose names hold `group`."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench

    def of(self, name: str, group: str, selection: str = "turnaround") -> list[Row]:
        solver, limit = SOLVERS[name]
        files = [file for file in files_of(selection) if group in file.name]
        return self.bench.solve_in_pairs(solver, files, limit)

    def proofs(self, group: str) -> dict[str, str]:
        sample = self.of("default", group)
        smallest = self.of("default", CLASSES[0], "turnaround:all")
        ours = sample + [row for row in smallest if group in row["file"] and row not in sample]
        return {
            "Proven": proven(ours),
            "Mean seconds": shown([row["solve_seconds"] for row in ours], ".1f"),
            "Sample, 10 s": proven(sample),
            "HiGHS, 10 s": proven(self.of("highs", group)),
        }

    def root(self, group: str) -> dict[str, str]:
        plain = {r["file"]: r["value"] for r in self.of("lp", group) if r["status"] == "optimal"}
        cells = {}
        for solver in ("root", "published root"):
            stats = {r["file"]: r["stats"] for r in self.of(solver, group) if r["file"] in plain}
            gains = {name: entry["root_bound"] / plain[name] - 1 for name, entry in stats.items()}
            converged = [gain for name, gain in gains.items() if stats[name].get("root_converged")]
            cells[f"Gain, {solver}"] = shown(list(gains.values()), ".0%")
            cells[f"Converged, {solver}"] = f"{len(converged)} of {len(gains)}"
            cells[f"Least converged gain, {solver}"] = shown(converged, ".1%", min)
        return cells

    def cuts(self, group: str) -> dict[str, str]:
        runs = {name: self.of(name, group) for name in ("no cuts", "best cuts", "published")}
        cells = {f"Proven, {name}": proven(rows) for name, rows in runs.items()}
        pairs = zip(runs["no cuts"], runs["best cuts"], strict=True)
        solved = [pair for pair in pairs if all(map(is_proven, pair))]
        for side, name in enumerate(("no cuts", "best cuts")):
            nodes = [pair[side]["stats"]["nodes"] for pair in solved]
            cells[f"Nodes, {name}"] = shown(nodes, ".1f", geometric_mean)
        return cells

    def pricing(self, group: str) -> dict[str, str]:
        cells = {}
        for solver in ("default", "best cuts", "published"):
            rows = self.of(solver, group)
            pricing = sum(row["stats"].get("pricing_seconds", 0) for row in rows)
            total = sum(row["solve_seconds"] for row in rows)
            cells[f"Pricing, {solver}"] = f"{pricing / total:.0%}" if total else "-"
        return cells

    def heuristic(self, group: str) -> dict[str, str]:
        excess = [
            (row["objective"] or math.inf) - int(known_bounds()[row["file"]][1])
            for row in self.of("heuristic", group)
        ]
        return {
            "Best known cost or better": f"{sum(e <= 0 for e in excess)} of {len(excess)}",
            "Better": str(sum(e < 0 for e in excess)),
        }


def table_of(cells_of: Callable[[str], dict[str, str]], groups: Iterable[str] = CLASSES) -> Table:
    lines = ([group or "All", *cells_of(group).values()] for group in (*groups, ""))
    return [["Files", *cells_of("")], *lines]


def measure(bench: Bench) -> Tables:
    cells = Cells(bench)
    return {
        "turnaround-proofs": table_of(cells.proofs),
        "turnaround-root": table_of(cells.root, (*CLASSES, *CALENDARS)),
        "turnaround-cuts": table_of(cells.cuts),
        "turnaround-pricing": table_of(cells.pricing),
        "turnaround-heuristic": table_of(cells.heuristic),
    }
