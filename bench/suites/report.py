"""Measures the HTML report on the plant projects: the cost of writing it, and of scrolling it."""

import resource
import shutil
from pathlib import Path
from typing import Any

from datasets import DATA
from runs import Bench
from tables import Table, Tables

REPEATS = 3
FRAMES = 60
SCROLL = """async (frames) => {
  for (let frame = 0; frame < frames; frame++) {
    document.getElementById("gantt").scrollTop += 100;
    await new Promise(requestAnimationFrame);
  }
}"""


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve_seconds(bench: Bench, project: Path, *outputs: str) -> float:
    """The least CPU time of a few identical runs."""
    limits = ["--engine", "heuristic", "--threads", "1", "--work-limit", "0.2"]
    times = []
    for _ in range(REPEATS):
        before = children_seconds()
        bench.call("solve", project, *limits, *outputs).check_returncode()
        times.append(children_seconds() - before)
    return min(times)


def browser_seconds(browser: Any, report: Path) -> tuple[float, float]:
    """The CPU time of the page's main thread for opening it, and for each frame of scrolling."""
    page = browser.new_page(viewport={"width": 1400, "height": 1000})
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return float(next(entry["value"] for entry in metrics if entry["name"] == "TaskDuration"))

    page.goto(report.as_uri())
    page.wait_for_timeout(500)
    opening = busy()
    page.evaluate(SCROLL, FRAMES)
    frame = (busy() - opening) / FRAMES
    page.close()
    return opening, frame


def measure(bench: Bench) -> Tables:
    from playwright.sync_api import sync_playwright

    table: Table = [["Project", "Writing", "Size", "Opening", "A frame of scrolling"]]
    report = bench.folder / "report.html"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for project in sorted((DATA / "plant").glob("*.json")):
            with_page = solve_seconds(bench, project, "-o", str(report))
            writing = max(0.0, with_page - solve_seconds(bench, project))
            opening, frame = browser_seconds(browser, report)
            cells = [f"{writing:.2f} s", f"{report.stat().st_size / 1e6:.1f} MB"]
            table.append([project.stem, *cells, f"{opening:.2f} s", f"{1000 * frame:.0f} ms"])
    return {"report": table}
