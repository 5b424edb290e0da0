"""Rows for test_routes.py: set-up, the steps of an upload, and the review before closing."""

import re

ROUTES = {
    "GET /setup": ("manager", 200),
    "GET /setup/{form_name}": ("manager", 200),
    "POST /setup/{form_name}": ("manager", 303),
    "GET /uploads": ("operator manager", 200),
    "POST /uploads/{draft_id}/plant": ("operator manager", 303),
    "POST /uploads/{draft_id}/version": ("operator manager", 303),
    "POST /uploads/{draft_id}/answer": ("operator manager", 422),
    "GET /statements/review": ("manager", 200),
}


def needs(web, route):
    if route == "POST /setup/{form_name}":
        seen = re.search(r'name="seen" value="(\w+)"', web.as_("manager").get("/setup/proponent").text)[1]
        return {"form_name": "proponent", "seen": seen, "organization": "Made up"}
    return {"form_name": "project", "file": "P1/a.csv", "?": {"through": "2024-06"}}
