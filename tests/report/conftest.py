import json
import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def overhaul():
    return json.loads(Path(__file__).with_name("overhaul.json").read_text())


@pytest.fixture
def write_report(tmp_path):
    """Runs the program on a project or a table, and returns the page, beside its SVG and JSON."""

    def write(project, *options, command="solve", status=0):
        is_table = isinstance(project, str)
        source = tmp_path / ("project.csv" if is_table else "project.json")
        source.write_text(project if is_table else json.dumps(project))
        page = tmp_path / "report.html"
        outputs = ["-o", page, "-o", page.with_suffix(".svg"), "-o", page.with_suffix(".json")]
        program = os.environ.get("CREWLINE", "build/crewline")
        limits = ["--threads", "1", "--work-limit", "0.2"]
        run = subprocess.run(
            [program, command, source, *limits, *options, *outputs],
            capture_output=True,
            text=True,
            timeout=120,
            check=False,
        )
        assert run.returncode == status, run.stderr
        return page

    return write


@pytest.fixture
def visit(browser):
    """Opens a file offline. The test fails if the page reports an error or fetches anything."""
    context = browser.new_context(offline=True, viewport={"width": 1400, "height": 1000})
    context.set_default_timeout(20_000)
    problems = []

    def open_file(path):
        page = context.new_page()
        page.on("pageerror", problems.append)
        page.on("console", problems.append)
        page.on("dialog", problems.append)
        page.on("request", lambda sent: sent.url == path.as_uri() or problems.append(sent.url))
        page.goto(path.as_uri())
        return page

    yield open_file
    context.close()
    assert problems == []
