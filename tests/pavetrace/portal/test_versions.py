"""A mended file replaces the one before it, and next month's file does not."""

import json

import pytest

from ledger.decisions import read_decisions
from ledger.uploads import accept
from pavetrace.portal.work import work
from schemas.reading import Arrival
from tests.pavetrace.portal.support import CASE, Web, words
from tests.support import creditable_t, found

HOURS = "date,{}equipment_id,type,hours\n"


def hours(*days, plant=None):
    cell = f"{plant}," if plant else ""
    return HOURS.format("plant," if plant else "") + "".join(f"2024-{day},{cell}L1,loader,4\n" for day in days)


def replaced(web):
    decisions = read_decisions(web.site.store)
    return [(each.upload, each.details["by_upload"]) for each in decisions if each.action == "replace"]


@pytest.fixture
def bare(site):
    project = site()
    (project.folder / "pavetrace.toml").write_text((CASE / "pavetrace.toml").read_text())
    return Web(project.settings(end='[plants.Northfield]\ntype = "cold"'))


@pytest.mark.parametrize(
    ("old", "new", "plant", "replaces"),
    [
        (Arrival("h.csv", hours("08-01")), hours("08-01", plant="P1"), "", True),  # it gained a plant column
        (Arrival("h.csv", hours("08-01")), hours("08-01", "08-02"), "P1", True),  # a plant was declared since
        (Arrival("h.csv", hours("08-01")), hours("09-01"), "P1", False),  # next month's
        (Arrival("h.csv", hours("08-01", "08-20")), hours("08-20", "09-01"), "P1", False),  # it would lose 1 August
        (Arrival("P1/h.csv", hours("08-01"), "P1"), hours("08-01", "08-02"), "P1", False),  # matched row by row
        (Arrival("Northfield/h.csv", hours("08-01"), "Northfield"), hours("08-01", "08-02"), "P1", False),
    ],
)
def test_the_same_name_again(bare, old, new, plant, replaces):
    accept(bare.site.store, [old._replace(content=old.content.encode())], "inbox")
    browser = bare.as_("manager")
    assert browser.send_form(browser.drop("h.csv", new, plant) + "/submit").status_code == 303
    assert replaced(bare) == ([(1, 2)] if replaces else [])


def test_the_sender_can_keep_both_and_an_operator_cannot_replace_what_is_not_theirs(bare):
    accept(bare.site.store, [Arrival("h.csv", hours("08-01").encode())], "inbox")
    for user, replaces, day in (("operator", "true", "08-02"), ("manager", "false", "08-03")):
        browser = bare.as_(user)
        draft = browser.drop("h.csv", hours("08-01", day).replace("L1", day))
        browser.send_form(f"{draft}/version", file="P1/h.csv", replaces=replaces)
        assert browser.send_form(f"{draft}/submit").status_code == 303
    assert replaced(bare) == []


def test_a_mended_version_replaces_every_version_before_it_but_no_other_month(bare):
    for days in (["07-01"], ["08-01"], ["08-01", "08-02"]):
        accept(bare.site.store, [Arrival("h.csv", hours(*days).encode())], "inbox")
    browser, files = bare.as_("manager"), {"files": ("other.csv", hours("08-02", plant="P1"))}
    draft = browser.send_form(f"/uploads/over/{bare.sha256('h.csv')}", files=files).headers["location"]
    browser.send_form(f"{draft}/submit")
    assert replaced(bare) == [(2, 4), (3, 4)]


@pytest.mark.thorough
def test_only_the_new_version_counts(site):
    project = site("vm0039-central-plant")
    mended = (project.folder / "inbox/production.csv").read_text()
    project.save("production.csv", [row | {"plant": ""} for row in project.rows("production.csv")]).upload()
    browser = Web(project).as_("manager")
    draft = browser.drop("production.csv", mended)
    assert "P1/production.csv replaces a file on record" in words(browser.get(draft))
    browser.send_form(f"{draft}/submit")
    results, expected = project.compute(), json.loads((CASE / "expected.json").read_text())
    assert sum(job["tonnes"] for job in results["jobs"]) == pytest.approx(
        sum(job["tonnes"] for job in expected["jobs"])
    )
    assert {finding["rule"] for finding in found(results, severity="block")} <= {"generous_revision"}
    assert creditable_t(results) <= creditable_t(expected) + 0.001


def test_the_preview_says_that_credit_would_be_held_only_of_questions_that_block(site):
    project = site("vm0039-central-plant")
    project.upload()
    web = Web(project)

    def perform(task):
        if task.action == "trial":
            task.result = work(project.store, task.action, task.arguments, lambda step: None)

    web.portal.tasks.perform = perform
    browser = web.as_("manager")

    def preview():
        surplus = "ticket,date,leg,material,net,unit,distance,distance_unit\nT1,2024-05-21,to_plant,cement,12,t,24,mi\n"
        draft = browser.drop("more.csv", surplus)
        browser.get(draft)
        web.finished_run()  # queued behind the trial
        return words(browser.get(draft))

    assert "1 question would be open. Submit" in preview()
    project.write("late.csv", "date,plant,job,equipment_id,type,hp,hours\n2024-05-20,P1,J1,X1,paver,9000,1\n")
    project.upload()
    assert "2 questions would be open, and 1 would hold credit." in preview()


def test_photos_from_a_phone_get_names_of_their_own(bare):
    browser = bare.as_("operator")
    for content in (b"\xff\xd8\xff\xe0one", b"\xff\xd8\xff\xe0two"):
        browser.send_form(browser.drop("image.jpg", content) + "/submit")
    assert len({upload.file for upload in bare.uploads}) == 2 and replaced(bare) == []
