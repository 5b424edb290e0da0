"""The routes that record a decision."""

from ledger.decisions import Decision, read_decisions, record_decision
from ledger.files import now
from pavetrace.answers.typed import type_records

ANYONE, UPLOADERS = "operator manager auditor", "operator manager"
ROUTES = {
    "GET /questions": (UPLOADERS, 200),
    "POST /findings/{finding_id}/answer": (UPLOADERS, 422),
    "POST /api/v1/findings/{finding_id}/answer": (UPLOADERS, 422),
    "GET /type": (UPLOADERS, 200),
    "GET /type/{kind}": (UPLOADERS, 200),
    "POST /type/{kind}": (UPLOADERS, 303),
    "GET /files/{sha256}/correct": (UPLOADERS, 200),
    "POST /files/{sha256}/correct": (UPLOADERS, 303),
    "GET /decisions": (ANYONE, 200),
    "GET /decisions/{number}": (ANYONE, 200),
    "GET /api/v1/decisions": (ANYONE, 200),
    "POST /decisions/{number}/undo": (UPLOADERS, 422),
    "POST /api/v1/decisions/{number}/undo": (UPLOADERS, 422),
    "POST /decisions/{number}/approve": ("manager", 303),
    "POST /api/v1/decisions/{number}/approve": ("manager", 202),
    "POST /decisions/settings/approve": ("manager", 422),
}
SHUT = {"plant": "P1", "start": "2024-01-01", "end": "2024-01-31", "reason": "Winter"}


def furnish(web):
    type_records(web.site.store, "shutdowns", [SHUT], "operator", "Winter")
    # Tests of other routes withdraw P1/late.csv, and so answer its question.
    web.site.write("P1/later.csv", "date,plant,job,equipment_id,type,hours\n2024-07-02,P1,J2,X3,paver,some\n").run()


def needs(web, route):
    store = web.site.store
    if "/correct" in route:
        return {"sha256": web.sha256("P1/later.csv"), "?": {"row": 2, "column": "hours"}, "hours": "2", "why": "Log"}
    if route.endswith("{number}/approve"):
        record_decision(store, Decision("waive", "another", now(), "Why", details={"needs_approval": True}))
        return {"number": len(read_decisions(store))}
    if "{number}" in route:
        own = next(number for number, each in enumerate(read_decisions(store), 1) if each.user == "operator")
        return {"number": own, "reason": ""}
    return {"kind": "shutdowns"} | SHUT
