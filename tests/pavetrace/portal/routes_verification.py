"""Evidence, samples and queries."""

from dataclasses import asdict

from ledger.evidence import standing_attachments
from ledger.subjects import Subject
from pavetrace.audit.attaching import attach
from pavetrace.audit.queries import answer_query, raise_query
from pavetrace.audit.sampling.samples import Plan, draw_sample
from pavetrace.audit.topics import topic_of
from tests.pavetrace.audit.paper import tickets_pdf

ANYONE, UPLOADERS, REVIEWERS = "operator manager auditor", "operator manager", "manager auditor"
ROUTES = {
    "GET /evidence": (ANYONE, 200),
    "GET /evidence/of": (ANYONE, 200),
    "GET /evidence/{sha256}/pages/{page}": (ANYONE, 200),
    "GET /evidence/{sha256}/download": (ANYONE, 200),
    "POST /evidence/upload": (UPLOADERS, 303),
    "POST /evidence/{number}/detach": (UPLOADERS, 303),
    "GET /samples": (REVIEWERS, 200),
    "POST /samples": ("auditor", 303),
    "GET /samples/{number}": (REVIEWERS, 200),
    "GET /samples/{number}/items.csv": (REVIEWERS, 200),
    "GET /samples/{number}/items/{item}": (REVIEWERS, 200),
    "POST /samples/{number}/items/{item}": ("auditor", 303),
    "GET /queries": (ANYONE, 200),
    "GET /queries/log.csv": (REVIEWERS, 200),
    "GET /queries/new": ("auditor", 200),
    "POST /queries": ("auditor", 303),
    "GET /queries/{query_id}": (ANYONE, 200),
    "POST /queries/{query_id}/upload": (UPLOADERS, 303),
    "POST /queries/{query_id}/review": ("auditor", 303),
}
BOOK = ("T1001", "T1005", "N7001")


def row_of(web, file="P1/manifests.csv", row=2):
    return Subject("row", file, web.sha256(file), None, row)


def furnish(web):
    store = web.site.store
    topic = topic_of(store, row_of(web))
    attach(store, topic, "book.pdf", tickets_pdf(*BOOK), "manager")
    query = raise_query(store, topic, "clarification", "Where is the ticket?", "auditor")
    answer_query(store, query, "Here.", "operator", ("book.pdf", tickets_pdf(*BOOK)), 1)
    draw_sample(store, "S001", Plan("any words", 8), "auditor")


def needs(web, route):
    sha256 = standing_attachments(web.site.store)[0].sha256
    query = {name: value for name, value in asdict(row_of(web)).items() if value}
    values = {"sha256": sha256, "page": 1, "number": 1, "item": 1, "query_id": "Q1", "on_record": sha256, "?": query}
    return values | {
        "statement": "S001",
        "seed": "x",
        "size": "3",
        "outcome": "agreed",
        "kind": "clarification",
        "step": "closed",
        "text": "Said",
    }
