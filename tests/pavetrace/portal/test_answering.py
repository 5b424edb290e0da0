"""Questions in the portal and the API: what an operator's answer may reach."""

import re
import shutil

import pytest

from ledger.decisions import read_decisions
from ledger.runs import last_run
from pavetrace.portal.plain import plain_message
from schemas.project import parse_project
from tests.pavetrace.portal.support import PRODUCTION, Web, links, words
from tests.support import Site

CODE = "<b>FB-25"
ASKED = f"What is {CODE}?"
HOURS = {"date": "2024-07-02", "type": "paver", "hours": "3", "plant": "P1", "job": "J2"}


@pytest.fixture(scope="module")
def coded(two_plants, tmp_path_factory):
    """Both plants use one code for a mix, and P1 in two files."""
    site = Site(shutil.copytree(two_plants, tmp_path_factory.mktemp("coded") / "project"))
    for day, (plant, job) in enumerate([("P1", "J2"), ("P1", "J2"), ("Northfield", "N2")], 1):
        site.write(f"{plant}/mix {day}.csv", f"{PRODUCTION}2024-07-0{day},{plant},{job},{CODE},10{day},t,3,1,9{day}\n")
    site.run()
    return site.folder


@pytest.fixture
def web(coded, tmp_path):
    return Web(Site(shutil.copytree(coded, tmp_path / "project")))


def finding(web, file, rule=None):
    findings = last_run(web.site.store).results["findings"]
    blocks = (each for each in findings if each["file"] == file and each["severity"] == "block")
    return next(each for each in blocks if each["rule"] == rule or (rule is None and each["title"] == ASKED))


def reading(web):
    return parse_project(web.site.store.project_file.read_bytes()).reading


def test_one_cause_is_one_question_with_its_cell_marked_and_no_setting_named(web):
    operator = web.as_("operator")
    assert words(operator.get("/findings")).count(ASKED) == 1
    page = operator.get(f"/findings/{finding(web, 'P1/mix 1.csv')['id']}")
    assert re.findall(r"<mark>(.*?)</mark>", page.text) == ["&lt;b&gt;FB-25"] * 2
    for path in ("/", "/findings", *links(operator.get("/findings"), "/findings/")):
        shown = operator.get(path)
        assert CODE not in shown.text
        assert not re.search(r"Northfield|toml|\[reading|\bwaive\b|inbox", words(shown)), path


def test_an_operators_answer_holds_for_their_plant_alone_and_the_next_question_follows_at_once(web):
    operator, asked = web.as_("operator"), finding(web, "P1/mix 1.csv")
    choice = asked["answers"][0]["id"]
    sent = operator.send_form(f"/findings/{asked['id']}/answer", answer=choice, **{f"{choice}.value": "fsb"})
    assert sent.headers["location"] == "/questions?done=answered"
    assert (reading(web).mixes, reading(web).plants["P1"].mixes) == ({}, {CODE: "fsb"})
    following = operator.get("/questions")
    assert (following.status_code, ASKED in words(following)) == (200, False)
    assert ASKED in words(web.as_("manager").get("/findings")).partition("Answered")[0]
    assert CODE not in operator.get("/decisions").text + operator.get("/decisions/1").text
    assert operator.send_form("/decisions/1/undo", reason="A slip").status_code == 303
    assert reading(web).plants == {}


def test_the_api_gives_the_same_answer_under_the_same_guards(web):
    own, other = finding(web, "P1/mix 1.csv"), finding(web, "Northfield/mix 3.csv")
    high = finding(web, "P1/late.csv", "implausible_value")
    client, body = web.api("operator"), {"answer": own["answers"][0]["id"], "values": {"value": "fsb"}}

    def status(asked, **given):
        return client.post(f"/api/v1/findings/{asked['id']}/answer", json=body | given).status_code

    assert status(other) in (404, 422)
    assert status(high, answer="waive", values={}, reason="Ours") == 403
    assert status(own, values={"value": "tar"}) == 422
    assert read_decisions(web.site.store) == []
    assert "Northfield" not in client.get("/api/v1/results").text
    assert status(high, answer="correct", values={"value": 90}, reason="The plate") == 202
    (decision,) = client.get("/api/v1/decisions").json()
    assert decision["summary"] == "Corrected P1/late.csv, row 2: Horsepower from 9000 to 90"
    body["values"] = {"value": "hma"}
    assert web.api("manager").post(f"/api/v1/findings/{other['id']}/answer", json=body).status_code == 202
    assert client.post("/api/v1/decisions/2/undo", json={"reason": "No"}).status_code == 404
    assert client.post("/api/v1/decisions/1/undo", json={"reason": "No"}).status_code == 202


@pytest.mark.parametrize(
    ("kind", "record", "status"),
    [
        ("equipment_logs", HOURS, 303),
        ("equipment_logs", HOURS | {"plant": "Northfield"}, 422),
        ("equipment_logs", HOURS | {"plant": ""}, 422),
        ("equipment_logs", HOURS | {"job": "n2"}, 403),
        ("jobs", {"job": "N1", "plant": "P1", "project_type": "roadway", "state": "MD"}, 403),
    ],
)
def test_an_operator_types_records_for_their_own_plant_only(web, kind, record, status):
    sent = web.as_("operator").send_form(f"/type/{kind}", **record)
    assert (sent.status_code, len(read_decisions(web.site.store))) == (status, status == 303)
    assert "Northfield" not in sent.text


def test_an_operator_corrects_no_cell_of_another_plant_and_moves_no_row_there(web):
    operator = web.as_("operator")

    def status(file, column, value):
        path = f"/files/{web.sha256(file)}/correct?row=2&column={column}"
        return operator.send_form(path, why="A slip", **{column: value}).status_code

    assert status("Northfield/late.csv", "hours", "2") == 404
    assert (status("P1/late.csv", "job", "N2"), status("P1/late.csv", "plant", "Northfield")) == (403, 422)
    assert read_decisions(web.site.store) == []
    assert status("P1/late.csv", "type", "<i>roller") == 303
    original = operator.get(f"/files/{web.sha256('P1/late.csv')}")
    assert "Row 2 was corrected by operator" in words(original)
    assert "&lt;i&gt;roller" in operator.get("/decisions/1").text


def test_asking_a_manager_moves_the_question_to_their_home_page(web):
    operator, asked = web.as_("operator"), finding(web, "P1/late.csv", "implausible_value")
    operator.send_form(f"/findings/{asked['id']}/answer", answer="ask", **{"ask.reason-why": "<i>A big paver"})
    home = web.as_("manager").get("/")
    assert f"operator asks: {asked['title']}" in words(home)
    assert "&lt;i&gt;A big paver" in home.text
    assert asked["title"] in words(operator.get("/findings")).partition("With a manager")[2]


def test_a_waiver_waits_for_a_second_manager(web):
    web.site.settings(end="[quality]\nsecond_person = true")
    web.portal.accounts.add("second", "manager")
    first, second, asked = web.as_("manager"), web.as_("second"), finding(web, "P1/late.csv", "implausible_value")
    fields = {"answer": "waive", "waive.reason-why": "It is so"}
    path = f"/findings/{asked['id']}/answer"
    assert "changed while you were reading" in words(first.send_form(path, fingerprint="old", **fields))
    assert "awaiting" in first.send_form(path, fingerprint=asked["fingerprint"], **fields).headers["location"]
    assert "Approve 1 decision" in words(second.get("/"))
    assert first.send_form("/decisions/1/approve").status_code == 422
    assert second.send_form("/decisions/1/approve").status_code == 303
    assert "In force, approved by second" in words(web.as_("auditor").get("/decisions/1"))


def test_a_message_loses_the_sentences_that_an_operator_cannot_act_on():
    message = 'Plant "A" is not in pavetrace.toml. It has 2.5 t. Set it under [quality]. If so, waive this finding.'
    assert plain_message(message) == "It has 2.5 t."
    assert (
        plain_message("It has no [plants.A.seam] table. Add it. It has 2 rows. Mend them.")
        == "It has 2 rows. Mend them."
    )
