"""Each settings block of the manual can be pasted into a project file."""

import tomllib

import pytest
import tomlkit

from schemas.project import parse_project
from tests.assets.methods.worked_examples import DOCS, blocks

PAGES = [page for page in sorted(DOCS.glob("*.md")) if page.name != "comparison.md"]  # its blocks are a study's
BLOCKS = {f"{page.name} {at}": text for page in PAGES for at, text in enumerate(blocks(page.read_text(), "toml"))}
PLANTS = {"P1": {"type": "drum"}, "A1": {"type": "drum"}}


def over(base, added):
    both = {key: over(base[key], added[key]) for key in base.keys() & added.keys() if isinstance(base[key], dict)}
    return base | added | both


@pytest.mark.parametrize("name", BLOCKS)
def test_a_block_is_taken_as_printed(name):
    printed = tomllib.loads(BLOCKS[name])
    project = parse_project(tomlkit.dumps(over({"name": "Made up", "code": "T", "plants": PLANTS}, printed)).encode())
    assert project.model_fields_set >= printed.keys()
