import contextlib
import json
import os
import subprocess
import urllib.request
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

collect_ignore = [] if "CREWLINE_EXE" in os.environ else ["test_windows.py"]


class Program:
    """Runs the command line in a folder of the test's own."""

    def __init__(self, folder):
        self.path = str(Path(os.environ.get("CREWLINE", ROOT / "build/crewline")).resolve())
        self.folder = folder

    def start(self, *words, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        return subprocess.Popen(
            [self.path, *map(str, words)], cwd=self.folder, text=True, **options
        )

    def __call__(self, *words, status=0, **options):
        with self.start(*words, **options) as process:
            out, err = process.communicate(timeout=120)
        assert process.returncode == status, f"{out}\n{err}"
        return subprocess.CompletedProcess(words, status, out, err)

    def json(self, *words, status=0):
        return json.loads(self(*words, "--json", status=status).stdout)


@pytest.fixture
def crewline(tmp_path):
    return Program(tmp_path)


@pytest.fixture
def app(crewline):
    """Starts the app with these words and returns its address. It must end well when told to."""
    started = []

    def start(*words):
        process = crewline.start("app", *words, "--no-browser")
        started.append((process, process.stdout.readline().split()[-1]))
        return started[-1][1]

    yield start
    for process, address in started:
        with process:
            try:
                with contextlib.suppress(OSError):  # The test may have ended it.
                    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
                    direct.open(address + "quit", b"").close()
                assert process.wait(timeout=60) == 0
            finally:
                process.kill()


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def boiler():
    return ROOT / "examples/boiler.json"


@pytest.fixture
def fixtures():
    return ROOT / "tests/formats/fixtures"


@pytest.fixture
def pair(tmp_path):
    """Two tasks of 3 and 4 periods that each need 2 of a crew of 3."""
    tasks = [
        {"id": id, "modes": [{"duration": duration, "demands": {"crew": 2}}]}
        for id, duration in [("a", 3), ("b", 4)]
    ]
    path = tmp_path / "pair.json"
    path.write_text(json.dumps({"resources": [{"id": "crew", "capacity": 3}], "tasks": tasks}))
    return path


@pytest.fixture
def hard(tmp_path):
    """A packing of 150 tasks whose optimum no search proves within a test."""
    tasks = [
        {
            "id": str(k),
            "modes": [
                {
                    "duration": 5 + k * k % 23,
                    "demands": {r: 3 + k**3 * (ord(r) - 90) % 17 for r in "abc"},
                }
            ],
        }
        for k in range(150)
    ]
    path = tmp_path / "hard.json"
    resources = [{"id": r, "capacity": 37} for r in "abc"]
    path.write_text(json.dumps({"resources": resources, "tasks": tasks}))
    return path
