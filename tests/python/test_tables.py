import pickle

import pytest

import crewline

TABLE = "p,q,r,s\nA,,2,9\nB,A,3,1\nC,A,7,4\n"


def test_a_column_is_chosen_and_the_table_comes_back(tmp_path):
    (path := tmp_path / "t.csv").write_text(TABLE)
    with pytest.raises(crewline.InputError, match="--column duration=C"):
        crewline.read(path)
    warnings = []
    project = crewline.read(path, columns={"duration": "s"}, on_warning=warnings.append)
    project = pickle.loads(pickle.dumps(project))
    assert project.columns == 'id "p", predecessors "q", duration "s"'
    result = crewline.solve(project)
    crewline.write_annotated(tmp_path / "out.csv", project, result)
    assert (tmp_path / "out.csv").read_text().splitlines()[3] == "C,A,7,4,9,13,0,"
    crewline.write(tmp_path / "report.html", project, result)
    assert "ignored 1 column" in warnings[-1]
    assert "ignored 1 column" in (tmp_path / "report.html").read_text()


def test_repeated_rows_may_be_one_crew(tmp_path):
    (path := tmp_path / "t.csv").write_text("ID,Duration,Resource\nA,2,Crane\nA,2,Rigger\n")
    project = crewline.read(path, repeated_rows="crew", on_warning=print)
    assert crewline.solve(project).peaks == {"Crane": 1, "Rigger": 1}
    with pytest.raises(crewline.InputError, match="repeated_rows"):
        crewline.read(path, repeated_rows="teams")
