"""Evidence, samples and queries in the portal: an operator's plants, users' text, and bad forms."""

import os
from dataclasses import asdict, replace

import pytest

from ledger.decisions import withdraw
from ledger.evidence import read_attachments
from ledger.queries import read_queries
from ledger.statements.chain import read_statements
from ledger.subjects import Subject
from pavetrace.audit.sampling import samples, wanted
from pavetrace.audit.sampling.samples import read_samples
from pavetrace.portal.pages import link
from pavetrace.portal.work import package_path
from tests.pavetrace.audit.paper import tickets_pdf
from tests.pavetrace.portal.routes_verification import BOOK, row_of
from tests.pavetrace.portal.support import SERIAL, links, words

MARKUP = "<img src=x onerror=alert(1)>\"'"


def at(path, subject):
    return link(path, **asdict(subject))


def attach(browser, subject, name="book.pdf", **fields):
    return browser.send_form(at("/evidence/upload", subject), {"document": (name, tickets_pdf(*BOOK))}, **fields)


def ask(web, subject, text="Why?", **fields):
    return web.as_("auditor").send_form(at("/queries", subject), kind="clarification", text=text, **fields)


def test_an_operator_reaches_no_other_plants_evidence(web):
    manager, operator = web.as_("manager"), web.as_("operator")
    theirs, own = row_of(web, "Northfield/manifests.csv"), row_of(web)
    attach(manager, theirs, page="3", note="Private")
    document = f"/evidence/{read_attachments(web.site.store)[0].sha256}"
    others = (theirs, replace(theirs, type="distance"), Subject("job", "N1"), Subject("job", "N11"))
    for subject in (*others, Subject("factor", "electricity"), Subject("tonne", SERIAL), Subject("statement", "S001")):
        for response in (operator.get(at("/evidence/of", subject)), attach(operator, subject)):
            assert (response.status_code, "N1" in words(response)) == (404, False), subject
    assert [operator.get(f"{document}/{part}").status_code for part in ("pages/3", "download")] == [404, 404]
    assert operator.send_form(at("/evidence/1/detach", own), reason="Mine").status_code == 404
    assert operator.send_form(at("/evidence/upload", own), on_record=document.split("/")[2]).status_code == 404
    for page in (operator.get("/evidence"), operator.get(at("/evidence/of", own))):
        assert not any(word in words(page) for word in ("Northfield", "N1", "book.pdf", "Private"))

    attach(manager, own, page="1")
    parts = ("pages/1", "pages/2", "pages/3", "download")
    assert [operator.get(f"{document}/{part}").status_code for part in parts] == [200, 404, 404, 404]
    assert operator.send_form(at("/evidence/upload", own), on_record=document.split("/")[2]).status_code == 404
    later = at("/evidence/of", row_of(web, row=6))
    assert ["Could this be it?" in browser.get(later).text for browser in (operator, manager)] == [False, True]
    assert len(read_attachments(web.site.store)) == 2


def test_map_distances_that_lack_their_addresses_are_listed(web):
    operator = web.as_("operator")
    routes = links(operator.get("/evidence"), "/evidence/of?type=distance")
    assert "Hauls measured on a map 0 of 1 with evidence Distance from P1 to job J1, 6.8 mi" in words(
        operator.get("/evidence")
    )
    paper = {"document": ("map.pdf", tickets_pdf(*BOOK))}
    operator.send_form(routes[0].replace("/of?", "/upload?"), paper, start="1 Made-up Road", end="2 Made-up Lane")
    assert "on a map 1 of 1 with evidence" in words(operator.get("/evidence"))
    assert "on a map 1 of 2 with evidence" in words(web.as_("auditor").get("/evidence"))


def test_an_operator_sees_and_answers_only_their_plants_queries(web):
    operator = web.as_("operator")
    ask(web, row_of(web, "Northfield/production.csv"), plant="P1")
    ask(web, Subject("statement", "S001"))
    ask(web, row_of(web, "P1/production.csv"))
    assert [query.plant for query in read_queries(web.site.store)] == ["Northfield", None, "P1"]
    assert (
        set(links(operator.get("/queries"), "/queries/"))
        == set(links(operator.get("/"), "/queries/"))
        == {"/queries/Q3"}
    )
    for name in ("Q1", "Q2"):
        assert operator.get(f"/queries/{name}").status_code == 404
        assert operator.send_form(f"/queries/{name}/upload", text="Mine").status_code == 404
    assert "Northfield" not in operator.get("/queries/Q3").text
    numbers = {upload.file: f"upload-{upload.number}" for upload in web.uploads}
    answers = [
        operator.send_form("/queries/Q3/upload", text="Mended", correction=numbers[f"{plant}/late.csv"])
        for plant in ("Northfield", "P1")
    ]
    assert [answer.status_code for answer in answers] == [422, 303]
    assert [query.status for query in read_queries(web.site.store)] == ["open", "open", "answered"]
    assert "Read 1 answer" in words(web.as_("auditor").get("/"))


def test_a_document_reaches_the_browser_only_as_a_picture_or_a_download(web):
    manager = web.as_("manager")
    page = manager.get(attach(manager, row_of(web), "..\\a.html").headers["location"])
    picture, *_, download = (manager.get(address) for address in links(page, "/evidence/") if "?" not in address)
    assert (picture.headers["content-type"], picture.content[:4]) == ("image/png", b"\x89PNG")
    assert download.headers["content-type"] == "application/octet-stream"
    assert download.headers["content-disposition"] == "attachment; filename*=utf-8''a.html"
    active = manager.send_form(at("/evidence/upload", row_of(web)), {"document": ("a.pdf", b"<svg onload='a()'/>")})
    assert (active.status_code, "not a PDF or a photo" in words(active)) == (422, True)


def test_what_people_write_stays_text(web):
    manager, auditor, row = web.as_("manager"), web.as_("auditor"), row_of(web)
    route = replace(row, type="distance")
    attach(manager, row, f"{MARKUP}.pdf", note=MARKUP)
    attach(manager, route, start=MARKUP, end=MARKUP)
    ask(web, row, MARKUP)
    manager.send_form("/queries/Q1/upload", {"document": ("b.pdf", tickets_pdf(*BOOK))}, text=MARKUP, page="2")
    manager.send_form(at("/evidence/3/detach", row), reason=MARKUP)
    auditor.send_form("/samples", statement="S001", seed=MARKUP, size="500")
    item = next(each["item"] for each in read_samples(web.site.store)[0]["items"] if Subject.of_row(each) == row)
    auditor.send_form(f"/samples/1/items/{item}", outcome="unsupported", note=MARKUP)
    paths = ("/evidence", at("/evidence/of", row), at("/evidence/of", route), "/queries", "/queries/Q1", "/samples/1")
    pages = [auditor.get(path) for path in (*paths, f"/samples/1/items/{item}")]
    pages += [auditor.send_form("/samples", seed=MARKUP, size=MARKUP), attach(manager, row, page=MARKUP)]
    for page in pages:
        assert "&lt;img src=x" in page.text and "<img src=x" not in page.text, page.url


@pytest.mark.parametrize(
    ("path", "fields", "refusal"),
    [
        ("/samples", {"statement": "S001", "seed": "x", "size": "2.5"}, "whole number"),
        ("/samples", {"statement": "S001", "seed": "x", "confidence_pct": "high"}, "must be a number"),
        ("/samples", {"statement": "S001"}, "Give a seed"),
        ("/samples", {"statement": "S404", "seed": "x"}, "no statement S404"),
        ("/samples/1/items/1", {}, "Say whether"),
        ("/samples/1/items/1", {"outcome": "differs"}, "Change the one that differs"),
        ("/samples/1/items/1", {"outcome": "differs", "true.hours": "lots"}, "must be a number"),
        ("/queries?type=statement&name=S001", {"text": "Why?"}, "Choose one"),
        ("/queries?type=statement&name=S001", {"kind": "clarification", "text": " "}, "Write a few words"),
        ("/queries?type=statement&name=S001", {"kind": "clarification", "text": "a" * 4001}, "under 4,000"),
    ],
)
def test_a_bad_form_is_shown_again_with_its_fault(shared_web, path, fields, refusal):
    auditor = shared_web.as_("auditor")
    auditor.send_form("/samples", statement="S001", seed="x", size="500")
    response = auditor.send_form(path, **fields)
    assert (response.status_code, refusal in words(response), "<form" in response.text) == (422, True, True)
    (sample,) = read_samples(shared_web.site.store)
    assert not sample["items"][0]["finding"] and not read_queries(shared_web.site.store)


def test_a_draw_asks_each_plant_for_the_documents_that_it_lacks(web, monkeypatch):
    told = {}
    monkeypatch.setattr(wanted, "notify", lambda store, type_, text, role, plant: told.update({plant: text}))
    operator, auditor = web.as_("operator"), web.as_("auditor")
    attach(operator, row_of(web))
    for _ in range(2):
        auditor.send_form("/samples", statement="S001", seed="x", size="500")
    items = read_samples(web.site.store)[0]["items"]
    own = [item for item in items if item["file"].startswith("P1/") and Subject.of_row(item) != row_of(web)]
    assert told.keys() == {"P1", "Northfield"} and f"behind {len(own)} rows" in told["P1"]
    assert f"paper for {len(own)} rows" in words(operator.get("/"))
    assert "Northfield" not in operator.get("/evidence").text

    first, second, third = map(Subject.of_row, own[:3])
    auditor.send_form(f"/samples/1/items/{own[1]['item']}", outcome="unsupported")
    attached = operator.get(attach(operator, first).headers["location"])
    assert at("/evidence/of", third) in links(attached, "/evidence/of")
    assert f"paper for {len(own) - 2} rows" in words(operator.get("/"))
    assert "Nothing supports the record. The credit is overstated" in auditor.get(at("/queries/new", second)).text


def test_a_row_and_a_decision_lead_to_their_evidence(web):
    operator, row = web.as_("operator"), row_of(web)
    assert links(operator.get(f"/files/{row.sha256}?row=2"), "/evidence/of") == [at("/evidence/of", row)]
    withdraw(web.site.store, row.name, 2, "Not hauled", "operator")
    (address,) = links(operator.get("/decisions/1"), "/evidence/of")
    assert "No document behind this decision" in words(operator.get(address))


def test_a_package_is_marked_once_the_verification_has_moved_on(web):
    auditor, package = web.as_("auditor"), package_path(web.site.store, "S001")
    package.parent.mkdir(parents=True)
    package.touch()
    os.utime(package, (1, 1))
    assert "The package lacks" not in auditor.get("/statements").text
    ask(web, Subject("statement", "S001"))
    assert "The package lacks" in auditor.get("/statements").text


def test_large_facts_are_drawn_though_spread_over_units_or_on_no_row(web, monkeypatch):
    (statement,) = read_statements(web.site.store)
    materiality_t = 0.05 * statement.data["credits"][0]["net_t"]
    waiver = {"fact": "waiver", "title": "Waiver", "value": "A night shift", "file": "P1/equipment_logs.csv", "row": 2}
    answer = {"fact": "answer", "title": "Answer", "value": "Tons are metric", "file": "pavetrace.toml", "row": None}
    statement.run.results["uncorroborated"] = [
        fact | {"method": "vm0039", "credit_unit": job, "at_stake_t": 0.15 * materiality_t, "sha256": None}
        for fact in (waiver, answer)
        for job in ("J1", "J2", "not in the statement")
    ]
    monkeypatch.setattr(samples, "read_statements", lambda store: [statement])
    auditor = web.as_("auditor")
    auditor.send_form("/samples", statement="S001", seed="x", size="2")
    decision, log = (item for item in read_samples(web.site.store)[0]["items"] if item["taken"] == "fact")
    assert (log["file"], log["row"], log["fact"]) == (waiver["file"], 2, "Waiver: A night shift")
    here = f"/samples/1/items/{decision['item']}"
    assert "Tons are metric" in auditor.get(here).text and "a value differs" not in auditor.get(here).text
    assert [auditor.send_form(here, outcome=each).status_code for each in ("differs", "unsupported")] == [422, 303]
    assert f"{0.3 * materiality_t:.1f} t overstated in the items" in words(auditor.get("/samples/1"))
