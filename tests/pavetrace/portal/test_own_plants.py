"""An operator of P1 changes nothing, and sees nothing, at Northfield."""

import io
import zipfile

import pytest

from ledger.runs import last_run
from ledger.uploads import accept
from schemas.kinds import KINDS
from schemas.reading import Arrival
from tests.pavetrace.portal.support import PRODUCTION, links, words

OWN = f"{PRODUCTION}2024-08-01,P1,J2,fsb,100,t,3,1,96\n"
METER = "date,equipment_id,lifetime_hours\n2024-08-01,{},120\n"


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


REACHING = {
    "a plant column": OWN.replace("P1,J2", "Northfield,"),
    "a plant in other letters": OWN.replace("P1,J2", " NORTHFIELD ,"),
    "one row among its own": OWN + "2024-08-02,Northfield,,fsb,100,t,3,1,96\n",
    "an unknown plant": OWN.replace("P1", "Elsewhere"),
    "another plant's job": OWN.replace("J2", "n2"),
    "that job, with no plant": OWN.replace("P1,J2", ",N2"),
    "a jobs row that takes a job over": "job,plant,process,project_type\nN1,P1,ccpr,roadway\n",
    "a jobs row that gives one away": "job,plant,process,project_type\nJ1,Northfield,ccpr,roadway\n",
    "a void ticket": "ticket,date,plant,leg,material,net,unit,distance,distance_unit,void\n"
    "N7002,2024-05-20,Northfield,to_plant,bitumen,23.89,t,38,mi,yes\n",
    "a bill": "plant,meter,energy,start,end,quantity,unit\nNorthfield,E1,electricity,2024-04-10,2024-05-08,1,kWh\n",
    "another plant's machine": METER.format("pav-n1"),
    "a kind with no plant": "date,county,grade,quantity,unit\n2024-08-01,Fresno,MC-70,10,t\n",
    "a ZIP member": zipped(**{"own.csv": OWN, "../Northfield/more.csv": OWN.replace("P1,J2", "Northfield,N2")}),
}


@pytest.mark.parametrize("way", REACHING)
def test_a_file_that_reaches_another_plant_is_refused_whole(shared_web, way):
    before, browser = shared_web.uploads, shared_web.as_("operator")
    refusal = browser.send_form(browser.drop("more.csv", REACHING[way]) + "/submit")
    assert refusal.status_code == 403 and "ask a manager to upload" in words(refusal)
    assert shared_web.uploads == before


def test_the_api_refuses_it_too_and_a_manager_may_send_it(web):
    content = REACHING["another plant's job"]
    assert web.api("operator").post_file("more.csv", content).status_code == 403
    assert web.api("operator").post_file("more.csv", OWN, plant="Northfield").status_code == 403
    assert web.api("manager").post_file("more.csv", content).status_code == 202


def test_every_kind_is_kept_apart_by_its_identity_or_by_the_boundary():
    """A new kind whose rows could correct another plant's needs a rule of its own in boundary.py."""
    shared = {kind.name for kind in KINDS.values() if kind.has("plant") and "plant" not in kind.identity}
    assert shared == {"jobs", "hour_meters"}


@pytest.mark.parametrize("name", ["../Northfield/production.csv", "/Northfield/production.csv", "N\\production.csv"])
def test_a_name_cannot_lead_into_another_folder(web, name):
    (accepted,) = web.api("operator").post_file(name, OWN.replace("P1", "")).json()["accepted"]
    assert (accepted["file"], accepted["user"], web.uploads[-1].plant) == ("P1/production.csv", "operator", "P1")


def test_a_job_or_machine_that_no_run_has_read_yet_is_already_taken(web):
    rows = "date,plant,job,mix,produced,unit\n2024-08-01,Northfield,HOT-1,hma,100,t\n"
    arrivals = [
        Arrival("Northfield/hot.csv", rows.encode()),
        Arrival("meters.csv", METER.format("M9").encode(), "Northfield"),
    ]
    accept(web.site.store, arrivals, "manager")
    client = web.api("operator")
    assert client.post_file("jobs2.csv", "job,process,project_type\nHOT-1,ccpr,roadway\n").status_code == 403
    assert client.post_file("logs.csv", "date,equipment_id,type,hours\n2024-08-01,m9,paver,9\n").status_code == 403
    assert client.post_file("jobs2.csv", "job,process,project_type\nNEW-1,ccpr,roadway\n").status_code == 202
    assert client.post_file("meters.csv", METER.format("PAV-J1")).status_code == 202


def test_a_shared_file_cannot_be_replaced_withdrawn_or_read(web):
    shared = OWN + "2024-08-01,Northfield,N2,fsb,100,t,3,1,96\n"
    (upload,) = accept(web.site.store, [Arrival("P1/both.csv", shared.encode(), "P1")], "inbox")
    assert "Rename yours" in web.api("operator").post_file("both.csv", OWN).json()["detail"]
    browser = web.as_("operator")
    for sha256 in (upload.sha256, web.sha256("Northfield/production.csv")):
        assert browser.get(f"/files/{sha256}").status_code == 404
        assert browser.get(f"/files/{sha256}/download").status_code == 404
        assert browser.send_form(f"/files/{sha256}/withdraw", reason="Tried").status_code == 404
        assert browser.send_form(f"/uploads/over/{sha256}", files={"files": ("a.csv", OWN)}).status_code == 404


def test_a_mended_version_takes_the_path_of_an_inbox_file_but_cannot_map_every_plant_s_columns(web):
    (upload,) = accept(web.site.store, [Arrival("august.csv", OWN.encode())], "inbox")
    browser, mended = web.as_("operator"), OWN.replace("rap\n", "rap,Qwerty\n").replace("96\n", "96,a\n")
    draft = browser.send_form(f"/uploads/over/{upload.sha256}", files={"files": ("copy.csv", mended)}).headers[
        "location"
    ]
    browser.send_form(f"{draft}/columns", header="Qwerty", target="batch")
    assert browser.send_form(f"{draft}/submit").status_code == 403
    browser.send_form(f"{draft}/columns")
    assert browser.send_form(f"{draft}/submit").status_code == 303
    assert (web.uploads[-1].file, web.uploads[-1].user) == ("august.csv", "operator")


def test_withdrawing_a_row_cannot_name_another_file(web):
    own = f"/files/{web.sha256('P1/production.csv')}/withdraw"
    web.as_("operator").send_form(own, reason="Entered twice", file="Northfield/production.csv", row="2")
    (decision,) = web.site.compute()["decisions"]
    assert (decision["file"], decision["row"], decision["user"]) == ("P1/production.csv", 2, "operator")


def test_a_file_whose_fault_would_hold_every_plant_is_refused(shared_web):
    refusal = shared_web.api("operator").post_file("odd.csv", "alpha,beta,gamma\n1,2,3\n4,5,6\n")
    assert refusal.status_code == 422 and "No kind of record" in refusal.json()["detail"]


def test_bytes_that_another_plant_sent_are_not_passed_off_as_accepted(web):
    content = "date,equipment_id,type,hours\n2024-08-01,L1,loader,4\n"
    accept(web.site.store, [Arrival("Northfield/loader.csv", content.encode(), "Northfield")], "inbox")
    assert "very same file" in web.api("operator").post_file("loader.csv", content).json()["detail"]


@pytest.mark.parametrize("earlier", [False, True])
def test_a_mapping_cannot_move_rows_to_another_plant(web, earlier):
    """Neither the new file's rows, nor those of a file that was accepted while the column was unknown."""
    rows = "date,Qwerty,equipment_id,type,hours\n2024-08-0{},{},L1,loader,4\n"
    browser, settings = web.as_("operator"), web.site.store.project_file.read_text()
    if earlier:
        assert web.api("operator").post_file("first.csv", rows.format(1, "Northfield")).status_code == 202
    draft = browser.drop("second.csv", rows.format(2, "P1" if earlier else "Northfield"))
    browser.send_form(f"{draft}/columns", header="Qwerty", target="plant")
    assert browser.send_form(f"{draft}/submit").status_code == 403
    assert web.site.store.project_file.read_text() == settings


def test_a_draft_is_its_sender_s_alone(shared_web):
    draft = shared_web.as_("manager").drop("a.csv", OWN)
    assert shared_web.as_("operator").get(draft).status_code == 404


@pytest.mark.thorough
def test_no_page_that_an_operator_can_reach_names_the_other_plant(web):
    browser, seen, waiting = web.as_("operator"), set(), ["/months", "/api/v1/results", "/api/docs"]
    while waiting:
        seen.add(path := waiting.pop())
        response = browser.get(path)
        assert response.status_code in (200, 303), path
        if "template" not in path:
            assert not any(name in words(response) for name in ("Northfield", " N1", " N2", '"N1', '"N2', "lots")), path
        waiting += [link for link in set(links(response, "/")) - seen - set(waiting) if "at=" not in link]
    assert sum(path.startswith("/files/") for path in seen) >= 12
    assert any(path.startswith("/findings/") for path in seen)
    for finding in last_run(web.site.store).results["findings"]:
        assert (browser.get(f"/findings/{finding['id']}").status_code == 404) == (finding["plants"] == ["Northfield"])
    assert browser.get("/months?plant=Northfield").status_code == 404


@pytest.mark.thorough
def test_an_operator_s_totals_are_those_of_the_plant_alone(shared_web, site):
    alone = site("vm0039-central-plant").write("late.csv", (shared_web.site.store.inbox / "P1/late.csv").read_text())
    months = shared_web.api("operator").get("/api/v1/results").json()["months"]
    assert months == [pytest.approx(month) for month in alone.compute()["months"]]


@pytest.mark.thorough
def test_a_finding_on_both_plants_gives_only_its_outline(web):
    web.site.write("secret-name.csv", "alpha,beta,gamma\n1,2,3\n4,5,6\n").run()
    results = web.api("operator").get("/api/v1/results")
    (finding,) = [finding for finding in results.json()["findings"] if finding["rule"] == "unknown_kind"]
    assert "A manager can see it" in finding["message"]
    assert "secret-name" not in results.text and "alpha" not in results.text


def test_a_failed_run_s_cause_is_not_shown_to_an_operator(web):
    web.portal.tasks.failure = "Northfield/production.csv is damaged."
    task = web.finished_run()
    assert "Northfield" in words(web.as_("manager").get(f"/tasks/{task.id}"))
    assert "Northfield" not in web.as_("operator").get(f"/tasks/{task.id}").text
    assert "Northfield" not in web.api("operator").get(f"/api/v1/runs/{task.id}").text
