"""Walks through the app in a browser, as a planner would."""

import json
import re
import shlex
import shutil

import pytest

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=60_000)


@pytest.fixture
def visit(app, browser):
    """The test fails if the page throws, opens a dialog or asks another address for anything."""
    context = browser.new_context(viewport={"width": 1400, "height": 900})
    context.set_default_timeout(60_000)
    problems = []

    def start(*words):
        address = app(*words)
        page = context.new_page()
        page.on("pageerror", problems.append)
        page.on("dialog", problems.append)
        page.on("request", lambda sent: sent.url.startswith(address) or problems.append(sent.url))
        page.goto(address)
        expect(page.locator("#limit")).to_have_text("256")
        return page

    yield start
    context.close()
    assert problems == []


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def drop(page, name, content):
    script = """([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.evaluate(script, [name, list(content)])


def answer(page, button, number):
    press(page, button)
    expect(page.locator("#answer h2")).to_contain_text(re.compile(f"Scenario {number}:.*took"))


def compared(page, title):
    heading = page.get_by_role("rowheader", name=title, exact=True)
    return page.locator("#comparison tr").filter(has=heading).locator("td")


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).first.click()
    path = folder / ("saved-" + started.value.suggested_filename)
    shutil.copy(started.value.path(), path)
    return path


def test_from_an_xer_to_the_files(visit, crewline, root, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    plan = shutil.copy(root / "examples/shutdown.xer", tmp_path / "Arrêt 1.xer")
    page = visit()
    drop(page, plan.name, plan.read_bytes())
    expect(page.locator("#plan")).to_contain_text("Arrêt 1.xer: 27 tasks")
    expect(page.locator("#findings")).to_contain_text('"Fitters" (FIT) is overloaded')
    answer(page, "Find the earliest finish", 1)
    expect(page.frame_locator("iframe").locator("#gantt")).to_contain_text("Remove trays")

    levelled = download(page, "Levelled file", tmp_path)
    assert "overload no resource" in crewline("check", levelled.name).stdout
    assert "Schedule" in openpyxl.load_workbook(download(page, "Workbook", tmp_path)).sheetnames
    assert "Proven best" in download(page, "Report (.html)", tmp_path).read_text()

    page.get_by_label("Limit of Fitters").fill("12")
    press(page, "Nights or weekends")
    page.get_by_label("Days", exact=True).select_option("weeknights")
    press(page, "A longer task")
    page.get_by_label("Task", exact=True).fill("remove tr")
    expect(page.locator("#changes")).to_contain_text("Remove trays")
    press(page, "Another start date")
    page.get_by_label("Start date").fill("2027-02-22")
    answer(page, "Find the earliest finish", 2)
    expect(compared(page, "Finish").nth(1)).to_contain_text("days sooner than scenario 1")
    expect(compared(page, "Fitters")).to_contain_text(["of 6", "of 12"])

    words = shlex.split(page.locator("#outcome code").inner_text())
    assert {"FIT=12", "*=Mon-Fri 19:00-05:00", "B120=1d", "2027-02-22"} <= set(words)
    finish = compared(page, "Finish").nth(1).locator("b").inner_text()
    assert re.search(f"Finish +{finish}", crewline(*words[1:]).stdout)
    assert (tmp_path / "Arrêt 1-2-levelled.xer").exists()


def test_from_a_table_that_needs_a_column_chosen(visit, tmp_path):
    table = tmp_path / "jobs.csv"
    table.write_text("Kod,Foo,Bar,Baz,Resource\nA,9,3,,Crane\nB,7,2,A,Crane\nC,30,4,A,Crane\n")
    page = visit()
    with page.expect_file_chooser() as chooser:
        press(page, "Choose a file")
    chooser.value.set_files(table)
    expect(page.locator("#reading")).to_contain_text("cannot be read yet")
    expect(page.locator("#reading")).to_contain_text("choose “Duration” for column")
    expect(page.locator("#question")).to_be_hidden()
    expect(page.locator("#columns")).to_contain_text("30")
    page.get_by_label("Column C, Bar").select_option("duration")
    expect(page.get_by_label("Column C, Bar")).not_to_have_class("unused")
    page.get_by_label("Column B, Foo").select_option("ignore")
    page.get_by_label("Limit of Crane").fill("1")
    answer(page, "Find the earliest finish", 1)
    expect(compared(page, "Finish")).to_have_text("9")
    expect(page.locator("#outcome code")).to_contain_text("--column duration=C")
    lines = download(page, "Levelled file", tmp_path).read_text().splitlines()
    assert lines[1].startswith("A,9,3,,Crane,0,3")


def test_the_other_questions_and_the_ranking(visit):
    page = visit()
    press(page, "Open the example")
    answer(page, "Which extra resource", 1)
    expect(page.locator("#outcome tr").nth(1)).to_contain_text(
        re.compile("Welders.*6 hours sooner")
    )
    answer(page, "Add as a scenario", 2)
    expect(compared(page, "Finish").nth(1)).to_contain_text("6 hours sooner than scenario 1")

    page.get_by_label("Cheapest crews").check()
    page.get_by_label("Finish by the end of").fill("2027-03-03")
    answer(page, "Find the cheapest crews", 3)
    expect(compared(page, "Answer").nth(2)).to_have_text("Proven impossible")
    page.get_by_label("Finish by the end of").fill("2027-04-30")
    answer(page, "Find the cheapest crews", 4)
    costs = compared(page, "Cost of the crews").all_inner_texts()
    assert int(costs[3]) < int(costs[0])

    page.get_by_label("Time-cost curve").check()
    answer(page, "Trace the curve", 5)
    expect(page.frame_locator("iframe").locator("#curve svg")).to_be_visible()


def test_a_search_is_watched_and_stopped_and_nothing_loses_it(visit, hard):
    page = visit(hard.name)
    page.get_by_label("Search up to").select_option("3600")
    page.get_by_label("Limit of a").fill("36")
    press(page, "Find the earliest finish")
    expect(page.locator("#progress")).to_contain_text(re.compile(r"so far\d+.*before\d+"))
    page.reload()
    expect(page.get_by_label("Limit of a")).to_have_value("36")
    press(page, "Stop")
    expect(compared(page, "Answer")).to_have_text("Best found")

    drop(page, "broken.xer", b"not a plan")
    expect(page.locator("#problem")).to_contain_text("broken.xer")
    expect(page.locator("#plan")).to_contain_text("150 tasks")
    expect(compared(page, "Answer")).to_have_text("Best found")
    press(page, "Remove scenario 1")
    expect(page.locator("#scenarios")).to_be_hidden()
    press(page, "Quit")
    expect(page.locator("main")).to_contain_text("has ended")


def test_names_stay_text(visit, tmp_path):
    name = '"><img src=x onerror=alert(1)></script>'
    task = {"id": name, "name": name, "due": 1, "modes": [{"duration": 3, "demands": {name: 1}}]}
    project = {"name": name, "resources": [{"id": name, "capacity": 1}], "tasks": [task]}
    page = visit()
    drop(page, "<img src=x>.json", json.dumps(project).encode())
    press(page, "More of a resource")
    answer(page, "Find the earliest finish", 1)
    expect(compared(page, "Late tasks")).to_contain_text(name)
    expect(page.locator("#reading .name")).to_have_text(name)
    expect(page.locator("img")).to_have_count(0)


def test_the_keyboard_is_enough(visit, tmp_path):
    page = visit()

    def tab_to(text):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.textContent").startswith(text):
                return page.keyboard.press("Enter")
        pytest.fail(f"Tab does not reach {text}")

    tab_to("Open the example")
    expect(page.locator("#plan h2")).to_be_focused()
    tab_to("+ More of a resource")
    page.keyboard.press("Enter")
    expect(page.locator("#answer h2")).to_contain_text(re.compile("1 more Operators.*took"))
    expect(page.locator("#answer h2")).to_be_focused()
    with page.expect_download() as started:
        tab_to("↓ Levelled file")
    assert started.value.suggested_filename == "shutdown-1-levelled.xer"


def test_a_guessed_code_page_can_be_corrected(visit):
    page = visit()
    drop(page, "plan.csv", "Name,Duration\nŁódź,3\n".encode("cp1250"))
    page.get_by_label("language").select_option("Cyrillic")
    expect(page.locator("#columns")).to_contain_text("Łódź".encode("cp1250").decode("cp1251"))
    page.get_by_label("language").select_option("Central European")
    expect(page.locator("#columns")).to_contain_text("Łódź")
