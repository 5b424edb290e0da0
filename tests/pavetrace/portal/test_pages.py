import io
import json
import re
import tomllib
import zipfile
from datetime import date

import openpyxl
import pytest

from ledger.decisions import read_decisions
from ledger.history import record_run
from ledger.runs import last_run
from ledger.uploads import accept
from schemas.reading import Arrival
from tests.pavetrace.portal.support import CASE, PRODUCTION, SERIAL, Web, links, words
from tests.support import found, held


def marked(response):
    rows = re.findall(r'<tr class="[^"]*marked[^"]*">(.*?)</tr>', response.text, re.DOTALL)
    return [[re.search(r">(\d+)<", row)[1], *re.findall(r"<td>(.*?)</td>", row)] for row in rows]


def states(response, month):
    row = re.search(rf'data-month="{month}">(.*?)</tr>', response.text, re.DOTALL)[1]
    return {kind: state for state, kind in re.findall(r'class="(\w+)" data-kind="(\w+)"', row)}


def test_the_grid_tells_in_from_missing_held_and_not_yet_due(site):
    project = site("vm0039-central-plant").add(
        "production.csv", date="2024-09-02", plant="P1", job="J2", mix="fsb", produced="100", unit="t"
    )
    project.run(date(2024, 12, 5))
    browser = Web(project).as_("operator")
    page = browser.get("/months")
    assert 'data-month="2024-02"' not in page.text
    assert list(states(page, "2024-06").values()) == ["held", "in", "in", "in", "none"]  # the held job began earlier
    assert list(states(page, "2024-09").values()) == ["held", "missing", "missing", "missing", "none"]
    assert list(states(page, "2024-10").values()) == ["missing"] * 4 + ["none"]  # due on 20 November
    assert list(states(page, "2024-11").values()) == ["awaited"] * 4 + ["none"]
    (overdue,) = found(last_run(project.store).results, "upload_overdue")
    assert f'/findings/{overdue["id"]}">Send Oct 2024 for P1' in browser.get("/").text
    assert 'name="shut.end" value="2024-10-31"' in browser.get(f"/findings/{overdue['id']}").text


def test_a_project_with_no_run_has_every_page_and_takes_a_first_upload(site):
    project = site()
    (project.folder / "pavetrace.toml").write_text((CASE / "pavetrace.toml").read_text())
    web = Web(project)
    browser = web.as_("manager")
    for path in {*links(browser.get("/account"), "/")} - {"/"}:
        assert browser.get(path).status_code == 200, path
    assert web.api("operator").get("/api/v1/results").status_code == 404
    assert web.api("operator").post_file("jobs.csv", (CASE / "inbox/jobs.csv").read_text()).status_code == 202
    assert "1 file submitted and waiting" in words(web.as_("operator").get("/months"))


def test_the_preview_gives_totals_and_the_offending_row_and_keeps_nothing(shared_web):
    before, browser = shared_web.uploads, shared_web.as_("operator")
    rows = "2024-08-01,P1,J2,fsb,100,t,3,1,96\n2024-08-02,P1,J2,fsb,250.5,t,<b>x</b>,1,96\n"
    draft = browser.drop("<i>a.csv", PRODUCTION + rows)
    page = browser.get(draft)
    assert "350.5 t 386.4 short tons" in words(page)
    assert marked(page) == [["3", "2024-08-02", "P1", "J2", "fsb", "250.5", "t", "&lt;b&gt;x&lt;/b&gt;", "1", "96"]]
    assert "<b>x" not in page.text and "<i>" not in page.text
    browser.send_form(f"{draft}/discard")
    assert browser.get(draft).status_code == 404 and shared_web.uploads == before


@pytest.mark.parametrize(
    ("user", "plant"), [("operator", "P1"), pytest.param("manager", "", marks=pytest.mark.thorough)]
)
@pytest.mark.thorough
def test_a_column_is_mapped_once(web, user, plant):
    rows = "date,plant,job,mix,Qwerty,bitumen (t),cement (t),rap (t)\n2024-08-0{},P1,J2,fsb,200000,3,1,86.7\n"
    browser, settings = web.as_(user), web.site.store.project_file.read_text()
    draft = browser.drop("first.csv", rows.format(1), plant)
    assert 'value="Qwerty"' in browser.get(draft).text
    assert browser.send_form(f"{draft}/columns", header="date", target="ignore").status_code == 422
    assert browser.send_form(f"{draft}/columns", header="Qwerty", target="nonsense").status_code == 422
    browser.send_form(f"{draft}/columns", header="Qwerty", target="produced (lb)")
    assert "90.7 t" in words(browser.get(draft))
    assert web.site.store.project_file.read_text() == settings
    assert browser.send_form(f"{draft}/submit").headers["location"].startswith("/tasks/")
    changed = web.site.store.project_file.read_text()
    assert settings.strip() in changed and read_decisions(web.site.store)[-1].user == user
    columns = {"columns": {"Qwerty": "produced (lb)"}}
    assert tomllib.loads(changed)["reading"] == ({"files": [{"match": "P1/*"} | columns]} if plant else columns)
    (total,) = web.api(user).post_file("next.csv", rows.format(2), plant=plant).json()["totals"]
    assert total["quantity"] == pytest.approx(200_000 * 0.45359237 / 1000)


@pytest.mark.thorough
def test_only_a_manager_sets_aside_a_column_that_holds_credit(shared_web):
    rows = PRODUCTION.replace("rap", "rap,Lime Slurry Silo") + "2024-08-01,P1,J2,fsb,100,t,3,1,95,1\n"
    for user, target, status in [
        ("operator", "ignore", 422),
        ("operator", "batch", 422),
        ("operator", "lime", 303),
        ("manager", "ignore", 303),
    ]:
        browser = shared_web.as_(user)
        draft = browser.drop("lime.csv", rows)
        assert browser.send_form(f"{draft}/columns", header="Lime Slurry Silo", target=target).status_code == status
        page = words(browser.get(draft))
        assert ('What is the column "Lime Slurry Silo"?' in page) == (status == 422)
        assert "waive" not in page


def test_an_old_version_sent_again_points_to_the_one_to_withdraw(web):
    browser, first = web.as_("operator"), (web.site.store.inbox / "P1/production.csv").read_text()
    assert "the later version" not in browser.get(browser.drop("production.csv", first)).text
    browser.send_form(browser.drop("production.csv", first.replace("23.89", "23.9")) + "/submit")
    page = browser.get(browser.drop("production.csv", first))
    assert links(page, "/files/") == [f"/files/{web.sha256('P1/production.csv')}"]


def test_the_api_checks_accepts_and_ignores_a_repeat(web):
    client, content, before = web.api("operator"), f"{PRODUCTION}2024-08-01,,J2,fsb,100,t,3,1,96\n", web.uploads
    checked = client.post_file("a.csv", content, check_only="true")
    assert (checked.status_code, checked.json()["totals"][0]["quantity"], web.uploads) == (200, 100, before)
    first, again = client.post_file("a.csv", content), client.post_file("a.csv", content)
    assert (first.status_code, again.status_code, again.json()["accepted"]) == (202, 200, [])
    assert web.site.store.original(first.json()["accepted"][0]["sha256"]).read_text() == content
    assert client.get(f"/api/v1/runs/{first.json()['run']}").status_code == 200
    assert not list((web.site.folder / "service/drafts").iterdir())
    assert "files" in client.post("/api/v1/uploads").json()["detail"]


def test_a_waiver_records_its_manager_and_releases_the_job(web):
    results, browser = last_run(web.site.store).results, web.as_("manager")
    (finding,), (unreadable,) = found(results, "implausible_value"), found(results, "unreadable_cell")
    assert "<mark>9000</mark>" in browser.get(f"/findings/{finding['id']}").text

    def waive(finding, **fields):
        fields = {"reason": "The plate says so", "fingerprint": finding["fingerprint"]} | fields
        return browser.send_form(f"/findings/{finding['id']}/waive", **fields)

    assert "cannot be waived" in words(waive(unreadable))
    assert "needs a reason" in words(waive(finding, reason=" "))
    assert "changed while you were reading" in words(waive(finding, fingerprint="older"))
    assert waive(finding).status_code == 303
    after = web.site.compute()
    assert found(after, "implausible_value")[0]["waived"]["user"] == "manager"
    assert (held(results), held(after)) == ({"J2", "N2"}, {"N2"})


def test_every_figure_opens_on_stages_that_add_up_to_it(shared_web):
    browser = shared_web.as_("auditor")
    figures = re.findall(r'href="(/figure[^"]+)">([^<]+)<', browser.get("/reductions").text)
    wanted = [pair for pair in figures if re.search(r"plant=P1|job=N2&amp;part|month=2024-06&amp;part", pair[0])]
    assert len(wanted) >= 7
    for link, shown in wanted:
        page = browser.get(link.replace("&amp;", "&"))
        kg = re.findall(r"<b[^>]*>([^<]+)</b><span>kg CO2e", page.text)[-1]
        number = lambda text: float(text.replace(",", "").replace("\N{MINUS SIGN}", "-"))  # noqa: E731
        assert number(kg) / 1000 == pytest.approx(number(shown), abs=0.051), link


def test_a_job_s_figure_is_the_case_s_and_leads_to_its_row(shared_web):
    expected = next(job for job in json.loads((CASE / "expected.json").read_text())["jobs"] if job["job"] == "J1")
    browser = shared_web.as_("auditor")
    stages = browser.get("/figure?job=J1")
    net_kg = float(re.search(r'id="net">([^<]+)', stages.text)[1].replace(",", ""))
    assert net_kg / 1000 == pytest.approx(expected["reduction_t"], abs=0.001)
    lines = browser.get(next(link for link in links(stages, "/figure") if "source=baseline" in link))
    assert "VM0039" in words(lines)
    original = browser.get(links(lines, "/files/")[0])
    assert marked(original)[0][:6] == ["2", "2024-05-20", "P1", "J1", "fsb", "823.7"]
    download = browser.get(next(link for link in links(original, "/files/") if link.endswith("/download")))
    assert download.content == (CASE / "inbox/production.csv").read_bytes()
    assert download.headers["content-disposition"].startswith("attachment")
    assert "closed tonnes resting on it" in words(browser.get(links(original, "/trace?")[0]))


def test_the_api_traces_a_tonne(shared_web):
    client = shared_web.api("auditor")
    lines = client.get("/api/v1/trace", params={"serial": SERIAL}).json()["lines"]
    assert sum(line["kg_co2e"] * (1 if line["side"] == "baseline" else -1) for line in lines) == pytest.approx(1000)
    assert client.get("/api/v1/trace", params={"job": "J1"}).json()["tonnes"] > 0
    assert "No tonne has the serial" in client.get("/api/v1/trace", params={"serial": "X-1"}).json()["detail"]


def test_the_marked_row_of_a_sheet_inside_a_zip(web):
    book, sheet_bytes, content = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    sheet = book.create_sheet("August")
    for row in (["Daily production"], [], PRODUCTION.strip().split(","), ["2024-08-01", "P1", "J2", "fsb", 77.5, "t"]):
        sheet.append(row)
    book.save(sheet_bytes)
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("inner/book.xlsx", sheet_bytes.getvalue())
    (upload,) = accept(web.site.store, [Arrival("P1/all.zip", content.getvalue(), "P1")], "inbox")
    place = {"file": "P1/all.zip/inner/book.xlsx", "sheet": "August", "row": 4}
    page = web.as_("auditor").get(f"/files/{upload.sha256}", params=place)
    assert marked(page)[0][:6] == ["4", "2024-08-01", "P1", "J2", "fsb", "77.5"]


def test_a_web_table_s_row_is_marked_as_a_spreadsheet_numbers_it(web):
    content = (
        b"<html>\n<body>\n<table>\n<tr><td>job</td><td>process</td></tr>\n<tr><td>J9</td><td>cir</td></tr></table>"
    )
    (upload,) = accept(web.site.store, [Arrival("jobs.xls", content)], "inbox")
    assert marked(web.as_("auditor").get(f"/files/{upload.sha256}?row=2")) == [["2", "J9", "cir"]]


def test_a_changed_original_is_neither_shown_nor_sent(web):
    sha256 = web.sha256("P1/production.csv")
    web.site.store.original(sha256).write_text(PRODUCTION)
    for path in (f"/files/{sha256}", f"/files/{sha256}/download"):
        assert "has changed" in words(web.as_("auditor").get(path))


def test_pages_answer_from_the_last_good_run_while_one_runs_or_after_one_fails(web):
    web.site.settings(top="tonn = 1")
    record_run(web.site.store, "schedule", "failed", "pavetrace.toml: tonn is not a known key.")
    with web.site.store.lock():  # requests are served on other threads, which would wait for it
        manager, operator = web.as_("manager"), web.as_("operator")
        assert "t creditable" in words(manager.get("/reductions"))
        assert "Nightly pavetrace.toml: tonn is not a known key." in words(manager.get("/runs"))
        assert "Tell a manager" in words(operator.get("/months"))
        assert "Ask a manager to mend it" in words(operator.get(operator.drop("a.csv", PRODUCTION)))


@pytest.mark.thorough
def test_the_inventory_of_an_operator_is_of_their_plants(site):
    project = site().settings(end='[plants.P1]\ntype = "drum"\n[plants.Northfield]\ntype = "drum"')
    rows = "".join(
        f"2024-08-01,{plant},hma,{tons},short_ton,315,F\n" for plant, tons in (("P1", 1e5), ("Northfield", 3e5))
    )
    project.write("hot.csv", f"date,plant,mix,produced,unit,mix_temp,temp_unit\n{rows}").run()
    web = Web(project)
    own, whole = (words(web.as_(name).get("/inventory")) for name in ("operator", "manager"))
    assert "Load-out TOC 0.162 0.147" in own  # 1.468 g a short ton at 315 F
    assert "Northfield" in whole and "Northfield" not in own


@pytest.mark.thorough
def test_the_study_form_gives_a_result_a_file_and_its_report(shared_web):
    browser = shared_web.as_("operator")
    form = {"road.length_mi": "2", "road.structural_design": "true", "traffic.aadt": "2041", "name": "<b>Elm</b>"}
    form |= {"alternatives.0.treatment": "CIR + medium overlay", "alternatives.2.treatment": "Cape seal"}
    page = browser.send_form("/study", **form)
    assert "causes the least warming" in words(page) and "<b>Elm" not in page.text
    study = browser.send_form("/study", output="file", **form).text
    assert tomllib.loads(study) == {
        "name": "<b>Elm</b>",
        "road": {"length_mi": 2, "structural_design": True},
        "traffic": {"aadt": 2041},
        "alternatives": [{"treatment": "CIR + medium overlay"}, {"treatment": "Cape seal"}],
    }
    report = browser.send_form("/study/file", files={"study": ("s.toml", study)})
    assert "Cape seal" in report.text and report.headers["content-security-policy"].startswith("sandbox")
    assert "road.pci" in words(browser.send_form("/study", **form | {"road.pci": "140"}))
    assert "Give a number" in words(browser.send_form("/study", **form | {"traffic.aadt": "2,041"}))
    of_a_job = study + 'job = "N1"\njob_lane_miles = 1\n'
    assert "sees every plant" in words(browser.send_form("/study/file", files={"study": ("s.toml", of_a_job)}))


def test_the_api_s_description_has_only_the_api(shared_web):
    spec = shared_web.api("auditor").get("/api/v1/openapi.json").json()
    assert set(spec["paths"]) > {f"/api/v1/{name}" for name in ("uploads", "runs/{id}", "results", "trace")}
    assert all(path.startswith("/api/v1/") for path in spec["paths"])
    page = shared_web.as_("auditor").get("/api/docs")
    assert all(path in page.text for path in spec["paths"])
    assert all(address[0] in "/#" for address in re.findall(r'(?:src|href)="([^"]+)"', page.text))
