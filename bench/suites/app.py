"""Measures how long the app keeps its user waiting on the plant projects."""

import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from datasets import DATA
from runs import Bench
from tables import Table, Tables

WATCH = """window.longest = 0;
new PerformanceObserver((list) => {
  for (const task of list.getEntries()) window.longest = Math.max(window.longest, task.duration);
}).observe({ type: "longtask" });"""


def walk(page: Any, project: Path) -> list[str]:
    def wait(action: Callable[[], object], outcome: Any) -> str:
        began = time.monotonic()
        action()
        outcome.first.wait_for(state="attached")
        return f"{time.monotonic() - began:.2f} s"

    def press(name: str) -> Callable[[], object]:
        return lambda: page.get_by_role("button", name=name).click()

    opening = wait(lambda: page.set_input_files("#file", project), page.locator("#reading .name"))
    press("A longer task")()
    finding = wait(lambda: page.keyboard.type("9"), page.locator("#changes datalist option"))
    press("Remove")()
    asking = wait(page.locator("#run").click, page.locator("#progress .figures b"))
    stopping = wait(press("Stop"), page.frame_locator("iframe").locator("#lines > *"))
    longest = page.evaluate("window.longest")
    return [opening, finding, asking, stopping, f"{longest:.0f} ms" if longest else "below 50 ms"]


def measure(bench: Bench) -> Tables:
    from playwright.sync_api import sync_playwright

    steps = ["Opening", "Finding a task", "To a first schedule", "From Stop to the chart"]
    table: Table = [["Project", *steps, "The page's longest pause"]]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for project in sorted((DATA / "plant").glob("*.json")):
            command = [str(bench.program), "app", "--no-browser"]
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as app:
                try:
                    assert app.stdout is not None
                    page = browser.new_page(viewport={"width": 1400, "height": 1000})
                    page.add_init_script(WATCH)
                    page.goto(app.stdout.readline().split()[-1])
                    page.wait_for_selector("#welcome")
                    table.append([project.stem, *walk(page, project)])
                    page.close()
                finally:
                    app.terminate()
    return {"app": table}
