"""Follows an answer's edits as a person would, on the settings as a dictionary."""

import copy
import tomllib

from readers import read_upload
from schemas.project import Project

BARE = 'name = "Made up"\ncode = "T"\n{}\n[plants.P1]\ntype = "cold"\n'


def settings(text=""):
    return tomllib.loads(BARE.format(text))


def tables(files, given):
    project = Project.model_validate(given)
    return [table for name, content in files.items() for table in read_upload(content, name, project)]


def questions(files, given):
    """By cause."""
    return {problem.question.cause: problem.question for table in tables(files, given) for problem in table.problems}


def followed(given, answer, **typed):
    values = {f"{{{blank.name}}}": typed.get(blank.name, blank.default) for blank in answer.fields}

    def filled(value):
        if isinstance(value, dict):
            return {filled(key): filled(inner) for key, inner in value.items()}
        return values.get(value, value) if isinstance(value, str) else value

    given = copy.deepcopy(given)
    for edit in answer.edits:
        *path, last = map(filled, edit.path)
        table = given
        for key in path:
            table = table.setdefault(key, {})
        table[last] = [*table.get(last, ()), filled(edit.value)] if edit.appends else filled(edit.value)
    return given
