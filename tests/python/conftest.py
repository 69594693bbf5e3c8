from pathlib import Path

import pytest

import crewline


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def pair():
    """Two tasks of 3 and 4 periods that each need 2 of a crew of 3."""
    project = crewline.Project()
    project.add_resource("crew", 3)
    project.add_task("a", 3, {"crew": 2})
    project.add_task("b", 4, {"crew": 2})
    return project


@pytest.fixture
def hard():
    """A packing of 150 tasks whose optimum no search proves within a test."""
    project = crewline.Project()
    for r in "abc":
        project.add_resource(r, 37)
    for k in range(150):
        project.add_task(str(k), 5 + k * k % 23, {r: 3 + k**3 * (ord(r) - 90) % 17 for r in "abc"})
    return project


@pytest.fixture
def cluster():
    """Two worker processes on loopback."""
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as local:
        yield local
