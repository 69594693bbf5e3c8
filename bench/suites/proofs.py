"""How many files end with a proof that pumpkin-checker accepts."""

import json
import re
import statistics
import subprocess
import time
from pathlib import Path

import datasets
from runs import ANSWERED, Bench, Row, Solver, check, is_proven
from tables import Tables

SETS = ("j30:all", "j60:all", "max-j30")
LIMIT = 20
CHECKER = datasets.ROOT / "build" / "checker" / "bin" / "pumpkin-checker"


def install_checker() -> None:
    subprocess.run([datasets.ROOT / "scripts" / "proof-checker", CHECKER.parents[1]], check=True)


def conclusion_of(proof: Path) -> int | None:
    """The bound that the last two lines claim; None for UNSAT."""
    with proof.open("rb") as file:
        file.seek(max(0, proof.stat().st_size - 100))
        ending = file.read().decode()
    if ending.endswith("\nc UNSAT\n"):
        return None
    claim = re.search(r"\na (\d+) \[makespan >= (\d+)\]\nc \1\n$", ending)
    if claim is None:
        raise RuntimeError(f"{proof} concludes nothing about the makespan")
    return int(claim[2])


def prove(bench: Bench, file: Path, limit: float) -> Row:
    """Raises unless the checker accepts a proof of just what the result claims."""
    stem = bench.folder / "proof"
    model, proof = stem.with_suffix(".fzn"), stem.with_suffix(".drcp")
    command = [*bench.command(Solver(threads=1), file, limit), "--no-explain", f"--proof={stem}"]
    began = time.perf_counter()
    ran = subprocess.run(command, capture_output=True, text=True)
    written = time.perf_counter()
    if ran.returncode not in ANSWERED:
        raise RuntimeError(f"{file}: {ran.stderr}")
    verdict = subprocess.run([CHECKER, model, proof], capture_output=True, text=True)
    checked = time.perf_counter()
    if verdict.returncode != 0:
        raise RuntimeError(f"{file}: the checker rejects the proof: {verdict.stderr}")
    result: Row = json.loads(ran.stdout)
    check(file, result)
    horizon = result["stats"].get("proof_horizon")
    if conclusion_of(proof) != (result["bound"] if horizon is None else horizon + 1):
        raise RuntimeError(f"{file}: the proof and the result differ")
    size = proof.stat().st_size / 1e6
    proof.unlink()
    return result | {"seconds": written - began, "checking": checked - written, "megabytes": size}


def line_of(bench: Bench, selection: str, limit: float) -> list[object]:
    rows = [prove(bench, file, limit) for file in datasets.files_of(selection)]
    closed = [row for row in rows if is_proven(row) and row["seconds"] <= limit]

    def spread(name: str) -> str:
        values = [row[name] for row in closed]
        return f"{statistics.median(values):.3f} / {max(values):.1f}" if values else "-"

    counts = [f"{selection} ({len(rows)})", f"{limit:g} s", len(closed), len(rows) - len(closed)]
    return [*counts, *map(spread, ("seconds", "checking", "megabytes"))]


def measure(bench: Bench) -> Tables:
    install_checker()
    headings = ["Set (files)", "Limit", "Optimal or infeasible", "A bound only"]
    return {
        "proofs": [
            [*headings, "Seconds to find and write", "Seconds to check", "Megabytes"],
            *(line_of(bench, selection, min(LIMIT, bench.cap)) for selection in SETS),
        ]
    }
