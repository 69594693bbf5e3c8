import shutil

import pytest

import crewline
from crewline import _mpxj

MPX = """MPX,Crewline,4.0,ANSI
30,Lifts,,,Standard,01/03/2027
61,90,1,40,70
70,1,Lift,2d,
70,2,Set down,1d,1
"""


@pytest.fixture
def mpxj():
    pytest.importorskip("mpxj")
    if shutil.which("java") is None:
        pytest.skip("MPXJ needs Java")


def test_other_planning_formats_are_read_through_mpxj(mpxj, tmp_path):
    path = tmp_path / "Kran über 50 t.mpx"
    path.write_text(MPX + "0,MPXJ tells formats apart by their first 512 bytes\n" * 10)
    project = crewline.read(path, on_warning=lambda _: None)
    assert [task.name for task in project.tasks] == ["Lift", "Set down"]
    assert [(link.from_, link.to) for link in project.links] == [("1", "2")]

    path.write_text("nothing")
    with pytest.raises(crewline.InputError, match="50 t.mpx: MPXJ"):
        crewline.read(path)


def test_public_mpp_files_solve(mpxj, root, tmp_path):
    paths = sorted((root.parent / "shared/data/planner/more").glob("*.mpp"))
    if not paths:
        pytest.skip("../shared is absent")
    for path in paths:
        project = crewline.read(path, on_warning=lambda _: None)
        result = crewline.solve(project, work_limit=0.1)
        crewline.write(tmp_path / "levelled.xml", project, result, on_warning=lambda _: None)
        again = crewline.read(tmp_path / "levelled.xml", on_warning=lambda _: None)
        assert len(again.tasks) == len(result.tasks) > 1


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.setattr(_mpxj, "find_spec", lambda _: None)
    with pytest.raises(crewline.InputError, match=r"plan.mpp: .*crewline\[mpp\]"):
        crewline.read("plan.mpp")
