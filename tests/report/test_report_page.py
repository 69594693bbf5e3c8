"""The page as a planner uses it, in a real browser."""

import json
import re
from itertools import pairwise
from xml.etree import ElementTree

import pytest

expect = pytest.importorskip("playwright.sync_api").expect

AWKWARD_NAMES = ["<script>alert(1)</script>", "</script>", "=1+1", "]]>", "<!--", '"><img src=x>']


def task(name, duration, demands=None, **more):
    return {"id": name, "modes": [{"duration": duration, "demands": demands or {}}], **more}


def names(page):
    return page.locator("#gantt .name")


def boxes(page, kind):
    """The left and right edges of the chart's rectangles of one kind."""
    outline = page.locator(f"#gantt path.{kind}").get_attribute("d")
    return [(int(a), int(b)) for a, b in re.findall(r"M(-?\d+) \d+H(-?\d+)V", outline)]


def test_verdict_and_lists_agree_with_the_result(overhaul, write_report, visit):
    path = write_report(overhaul)
    result = json.loads(path.with_suffix(".json").read_text())
    page = visit(path)
    day, hour = divmod(result["makespan"], 24)
    expect(page.locator("#headline")).to_contain_text(f"{day + 1} Mar 2027 {hour:02}:00")
    expect(page.locator("#explanation")).to_contain_text(re.compile(r"had \d+ overloads"))
    expect(page.locator("#chain tbody tr").last).to_contain_text("Ready to fire")
    expect(page.locator("#chain")).to_contain_text(re.compile("Waits for “.+” to free"))
    starts = {entry["id"]: entry["start"] for entry in result["tasks"]}
    dated = [entry for entry in overhaul["tasks"] if "stored" in entry]
    moved = {entry["name"] for entry in dated if entry["stored"][0] != starts[entry["id"]]}
    assert moved
    assert set(page.locator("#moved .task").all_inner_texts()) == moved
    expect(page.locator(".row.finished").last).to_contain_text("26 Feb 2027 07:00")


def test_search_filter_and_folding(overhaul, write_report, visit):
    page = visit(write_report(overhaul))
    page.get_by_role("button", name="Collapse all").click()
    expect(names(page)).to_have_text([group["name"] for group in overhaul["groups"]])
    page.keyboard.press("/")
    page.keyboard.type("ROTOR refit")
    expect(names(page)).to_have_text(["Draught fan", "Refit and align the rotor"])
    expect(page.locator("#task-count")).to_have_text("1 of 20 tasks")
    page.keyboard.press("Enter")
    expect(page.locator("#details")).to_contain_text("Crane × 1, Fitters × 2")
    page.locator("#details").get_by_role("button", name="Rebuild the blades").click()
    expect(page.locator("#selected-row")).to_contain_text("Rebuild the blades")
    page.select_option("#filter", "Uses Scaffolders")
    expect(names(page)).to_have_text(["Furnace", "Scaffold the furnace", "Strike the scaffold"])


def test_keys_select_fold_and_zoom(overhaul, write_report, visit):
    page = visit(write_report(overhaul))
    page.focus("#gantt")
    for key in ["ArrowDown", "ArrowLeft", "ArrowDown"]:
        page.keyboard.press(key)
    expect(page.locator("#selected-row .name")).to_have_text("Furnace")
    axis = page.locator("#gantt .axis")
    whole = axis.text_content()
    for _ in range(5):
        page.keyboard.press("+")
    expect(axis).to_contain_text("12:00")
    expect(page.locator("#loads .axis")).to_have_text(axis.text_content())
    page.keyboard.press("0")
    expect(axis).to_have_text(whole)


def test_pauses_lie_in_the_shaded_time_and_loads_are_scaled(write_report, visit):
    project = {
        "calendars": [{"id": "days", "period": 10, "shifts": [[0, 6]], "closed": [[10, 20]]}],
        "resources": [{"id": "crew", "capacity": 250, "scale": 100, "calendar": "days"}],
        "tasks": [task("dig", 20, {"crew": 150}, pausable=True), task("helper", 0, hidden=True)],
    }
    page = visit(write_report(project))
    expect(names(page)).to_have_text(["dig"])
    work = boxes(page, "critical")
    per_period = (work[-1][1] - work[0][0]) / 42
    periods = [tuple(round((x - work[0][0]) / per_period) for x in box) for box in work]
    assert periods == [(0, 6), (20, 26), (30, 36), (40, 42)]
    assert boxes(page, "closed") == [(a[1], b[0]) for a, b in pairwise(work)]
    expect(page.locator("#loads .caption")).to_contain_text("Peak 1.5 · capacity 2.5")
    expect(page.locator("#loads .scale text")).to_have_text(["0", "1", "2"])


def test_rows_show_id_duration_and_crew(overhaul, write_report, visit):
    page = visit(write_report(overhaul))
    titles = ["Id", "Task", "Duration", "Start", "Finish", "Float", "Crew"]
    expect(page.locator("#task-heading .cells > span")).to_have_text(titles)
    row = page.locator(".row", has_text="Replace wall panels")
    expect(row.locator(".id")).to_have_text("panels")
    expect(row.locator(".amount").first).to_have_text("22 h")
    expect(row.locator(".crew")).to_have_text("Crane × 1, Welders × 3")
    page.get_by_label("Columns").uncheck()
    expect(page.locator("#task-heading .cells > span")).to_have_text(["Task"])


def test_the_first_screen_leads_to_the_assumptions(write_report, visit):
    page = visit(write_report("ID,Name,Duration,<img src=x>\n1,Dig,3d,soft ground\n"))
    expect(page.locator("#caveat")).to_be_in_viewport()
    page.locator("#caveat").click()
    expect(page.locator("#assumptions:target")).to_contain_text("<img src=x>")
    expect(page.locator(".row .amount").first).to_have_text("3 d")


def test_the_crew_cost_is_shown_as_a_sum(write_report, visit):
    project = {
        "objective": "resource_cost",
        "horizon": 3,
        "resources": [{"id": "<img>", "cost": 10}, {"id": "crane", "cost": 7}, {"id": "idle"}],
        "tasks": [task("a", 3, {"<img>": 2}), task("b", 3, {"<img>": 1, "crane": 1})],
    }
    page = visit(write_report(project))
    expect(page.locator("#headline")).to_contain_text("The crews cost 37,")
    expect(page.locator("#explanation")).to_contain_text("the sum of each crew")
    expect(page.locator("#crews dt")).to_have_text(["<img>", "crane"])
    expect(page.locator("#crews dd")).to_have_text(["3× 10 = 30", "1× 7 = 7"])
    expect(page.locator("#crews")).to_be_in_viewport(ratio=1)


def test_a_hammock_has_a_row_that_explains_its_load(write_report, visit):
    watch = {"id": "watch", "demands": {"guard": 1}, "starts_with": ["a"], "finishes_with": ["b"]}
    project = {
        "resources": [{"id": "guard", "capacity": 1}],
        "tasks": [task("a", 2), task("b", 3)],
        "links": [{"from": "a", "to": "b"}],
        "hammocks": [watch],
    }
    path = write_report(project)
    page = visit(path)
    expect(page.locator("#task-count")).to_have_text("2 tasks")
    work = boxes(page, "critical")
    assert boxes(page, "hammock") == [(work[0][0], work[-1][1])]
    page.select_option("#filter", "Uses guard")
    expect(names(page)).to_have_text(["Held for other work", "watch"])
    assert "guard × 1" in ElementTree.parse(path.with_suffix(".svg")).getroot().itertext()


def test_overloads_that_stand_are_listed(write_report, visit):
    watch = {"id": "watch", "demands": {"guard": 2}, "finishes_with": ["a"], "levelled": False}
    project = {
        "resources": [{"id": "guard", "capacity": 1}],
        "tasks": [task("a", 2)],
        "hammocks": [watch],
    }
    path = write_report(project)
    [overload] = json.loads(path.with_suffix(".json").read_text())["overloads"]
    expect(visit(path).locator("#overloads td")).to_have_text([overload["text"]])


def test_names_stay_text(write_report, visit):
    hostile = " ".join(AWKWARD_NAMES)
    project = {
        "name": "</title>" + hostile,
        "resources": [{"id": "crew", "name": hostile, "capacity": 1}],
        "groups": [{"id": "all", "name": hostile}],
        "tasks": [
            task(name, 2, {"crew": 1}, group="all", stored=[9, 11]) for name in AWKWARD_NAMES
        ],
    }
    path = write_report(project)
    page = visit(path)
    expect(names(page)).to_have_text([hostile, *AWKWARD_NAMES])
    page.locator("#moved .task").first.click()
    assert page.title() == page.locator("h1").text_content() == project["name"]
    assert set(page.locator("#chain .task").all_inner_texts()) == set(AWKWARD_NAMES)
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
    assert set(AWKWARD_NAMES) <= set(
        ElementTree.parse(path.with_suffix(".svg")).getroot().itertext()
    )


def test_a_large_project_draws_only_the_rows_in_view(write_report, visit):
    project = {
        "tasks": [task(f"t{index}", 1 + index % 7) for index in range(20_000)],
        "links": [{"from": f"t{index}", "to": f"t{index + 1}"} for index in range(19_999)],
    }
    page = visit(write_report(project, "--engine", "heuristic"))
    page.focus("#gantt")
    page.keyboard.press("End")
    expect(page.locator("#selected-row")).to_contain_text("t19999")
    expect(page.locator("#selected-row")).to_be_in_viewport()
    assert page.locator("*").count() < 1000


def test_paper_holds_every_row(write_report, visit):
    page = visit(write_report({"tasks": [task(f"t{index}", 1 + index) for index in range(60)]}))
    page.evaluate(
        """addEventListener("beforeprint", () => {
             window.printed = document.querySelectorAll("#paper-gantt .name").length;
           })"""
    )
    sheets = re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))
    assert page.evaluate("window.printed") == 60
    assert 3 <= len(sheets) <= 4
    expect(names(page).first).to_be_visible()


def test_times_beyond_a_browsers_dates_are_told_in_periods(write_report, visit):
    timeline = {"start_date": "2027-03-01", "period_seconds": 365 * 86_400}
    page = visit(write_report(timeline | {"tasks": [task("long", 1_000_000_000, {})]}))
    expect(page.locator("#lines")).to_contain_text("1,000,000,000")


def test_an_impossible_project_shows_its_conflict(write_report, visit):
    project = {
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [task(name, 3, {"crane": 1}, deadline=4) for name in AWKWARD_NAMES[:2]],
    }
    path = write_report(project, status=3)
    conflict = json.loads(path.with_suffix(".json").read_text())["conflict"]
    page = visit(path)
    assert len(conflict["digest"]) == 2
    expect(page.locator("#conflict li")).to_have_text(conflict["digest"])
    expect(page.locator("#explanation")).to_contain_text(conflict["remedies"][0]["rule"]["text"])


def test_missed_dates_are_listed_with_their_cause(write_report, visit):
    project = {
        "objective": "lateness",
        "resources": [{"id": "crane", "capacity": 1}],
        "tasks": [task(name, 3, {"crane": 1}, due=4) for name in AWKWARD_NAMES[:2]],
    }
    page = visit(write_report(project))
    expect(page.locator("#misses tbody tr")).to_have_count(1)
    expect(page.locator("#misses tbody")).to_contain_text('for resource "crane", busy with task "<')
    expect(page.locator("#misses tbody")).to_contain_text("2 periods")


def test_the_curve_marks_the_cheapest_horizon(write_report, visit):
    project = {
        "objective": "resource_cost",
        "horizon": 12,
        "resources": [{"id": "crew", "name": "</script>", "cost": 10}],
        "tasks": [task(f"t{index}", 3, {"crew": 1}) for index in range(4)],
    }
    path = write_report(project, "--downtime-cost", "3", command="tradeoff")
    page = visit(path)
    expect(page.locator("#headline")).to_have_text("The cheapest horizon is period 6")
    expect(page.locator("#points tbody tr")).to_have_count(3)
    expect(page.locator("#points th.crew")).to_have_text("</script> 10 each")
    expect(page.locator("#points td.crew")).to_have_text(["4", "2 (\u22122)", "1 (\u22121)"])
    expect(page.locator("#points td.fewer")).to_have_count(2)
    assert "Cheapest: period 6" in ElementTree.parse(path.with_suffix(".svg")).getroot().itertext()
