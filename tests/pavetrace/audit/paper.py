"""Made-up documents, and the command line in process."""

import json
from functools import cache

from typer.testing import CliRunner

from pavetrace.cli import app
from pavetrace.example.papers import page, to_pdf
from schemas.errors import Refusal


@cache
def tickets_pdf(*numbers):
    """A page for each."""
    return to_pdf(page("Made-up scale", "Copy for the office", {"Number": f"#{number}"}) for number in numbers)


def command(*words):
    """Its JSON, or why it refused."""
    result = CliRunner().invoke(app, [*map(str, words), "--json"])
    if isinstance(result.exception, Refusal):
        return str(result.exception)
    assert result.exit_code == 0, (result.output, result.exception)
    return json.loads(result.stdout)


def printed(*words):
    return CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False).stdout
