"""The shared project has no plant on AP-42, so it has nothing to export."""

ROUTES = {"GET /inventory/caers": ("operator manager auditor", 404)}
