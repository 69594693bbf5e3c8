"""Measures the HTML report on the plant projects: the cost of writing it, and of scrolling it."""

import argparse
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path

from datasets import DATA
from playwright.sync_api import Browser, sync_playwright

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


def solve_seconds(program: str, project: Path, *outputs: str) -> float:
    """The least CPU time of a few identical runs."""
    limits = ["--engine", "heuristic", "--threads", "1", "--work-limit", "0.2"]
    times = []
    for _ in range(REPEATS):
        before = children_seconds()
        command = [program, "solve", str(project), *limits, *outputs]
        subprocess.run(command, check=True, capture_output=True)
        times.append(children_seconds() - before)
    return min(times)


def browser_seconds(browser: Browser, report: Path) -> tuple[float, float]:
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/crewline")
    program = parser.parse_args().program
    print("| Project | Writing | Size | Opening | A frame of scrolling |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        report = Path(folder) / "report.html"
        for project in sorted((DATA / "plant").glob("*.json")):
            with_page = solve_seconds(program, project, "-o", str(report))
            writing = max(0.0, with_page - solve_seconds(program, project))
            opening, frame = browser_seconds(browser, report)
            size = report.stat().st_size / 1e6
            print(
                f"| {project.stem} | {writing:.2f} s | {size:.1f} MB | {opening:.2f} s "
                f"| {1000 * frame:.0f} ms |"
            )


if __name__ == "__main__":
    main()
