"""Reads the worked examples out of the docs."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[3] / "docs"


def examples(page):
    _, *parts = re.split(r"<!-- example: (.+?) -->", (DOCS / page).read_text())
    return {name: text.split("\n#")[0] for name, text in zip(parts[::2], parts[1::2], strict=True)}


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def example_site(site, page, name):
    """A project with the example's files, named for their kinds."""
    found = examples(page)
    project = site()
    (project.folder / "pavetrace.toml").write_text("\n".join(blocks(found.get("common", "") + found[name], "toml")))
    marks = {"project_type": "jobs", "produced": "production", "ticket": "manifests", "energy": "utility_bills"}
    marks |= {"pollutant": "stack_tests", "hours": "equipment_logs"}
    for table in blocks(found[name], "csv"):
        project.write(next(f"{kind}.csv" for mark, kind in marks.items() if mark in table.split("\n")[0]), table)
    return project
