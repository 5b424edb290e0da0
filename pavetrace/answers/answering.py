"""Gives one of a finding's answers. Each becomes a decision, which the next run applies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ledger.decisions import Decision, about_row, find_finding, read_decisions, record_decision, require_reason, waive
from ledger.files import now
from ledger.runs import last_run
from ledger.store import Store
from ledger.uploads import Upload, read_uploads
from pavetrace.answers.author import Author
from pavetrace.answers.blanks import checked_values, filled, stored_answer
from pavetrace.answers.corrections import correct, source_row
from pavetrace.answers.queue import Finding, answer_to, cause_of, unapplied
from pavetrace.answers.settings import edit_project
from pavetrace.answers.typed import BadValues, Cell, as_text, type_records
from schemas.errors import Refusal
from schemas.questions import Answer

NEEDS_REASON = ("correct", "withdraw", "waive")


def answer(
    store: Store, finding_id: str, answer_id: str, values: Mapping[str, Cell], user: str, reason: str = ""
) -> Decision:
    """Answer a finding of the last run, as one who can write the project's folder."""
    finding = find_finding(store, finding_id)
    same_cause = [each for each in last_run(store).results["findings"] if cause_of(each) == cause_of(finding)]
    return give_answer(store, finding, answer_id, values, Author(user), reason, same_cause)


def give_answer(
    store: Store,
    finding: Finding,
    answer_id: str,
    given: Mapping[str, Cell],
    author: Author,
    reason: str = "",
    same_cause: Sequence[Finding] = (),
) -> Decision:
    """A waiver covers `same_cause` too. Where no reason is needed and none is given, the answer is its own."""
    chosen = _chosen(finding, answer_id)
    author.require_role(chosen.role)
    upload = next((each for each in read_uploads(store) if each.sha256 == finding["sha256"]), None)
    if chosen.action == "confirm" and upload:
        from pavetrace.documents import confirm

        author.check_revision(upload)
        file = upload.sha256 if finding["file"] == upload.file else finding["file"]
        texts = {name: as_text(value) for name, value in given.items()}
        return confirm(store, file, texts, author.name, reason, guard=author.check_records)
    values = _checked(chosen, given, reason)
    said = {"title": finding.get("title"), "cause": cause_of(finding), "answer": chosen.id, "label": chosen.label}
    if finding["severity"] == "block":  # so that the credit which rests on this answer can be named
        said["lifts"] = {"units": [hold["credit_unit"] for hold in finding["holds"]], "plants": finding["plants"]}
    why = reason.strip() or f"{finding.get('title')} {chosen.label}"
    base = Decision(chosen.action, author.name, now(), why, finding["id"], message=finding["message"], details=said)
    with store.lock("decisions"):
        waiting = unapplied(read_decisions(store), last_run(store))
        if earlier := answer_to(finding, waiting):
            raise Refusal(f"{earlier.user} has just answered this. To answer otherwise, undo that decision first.")
        if chosen.action == "waive":
            for other in same_cause:
                is_open = other["waivable"] and not other["waived"] and not answer_to(other, waiting)
                if is_open and other["id"] != finding["id"]:
                    waive(store, other["id"], why, author.name, said)
            return waive(store, finding["id"], why, author.name, said)
        if chosen.action == "type":
            row, guard = chosen.values | values, author.check_records
            return type_records(store, str(chosen.kind), [row], author.name, why, guard=guard, answers=base)
        if chosen.action == "set":
            return _set(store, chosen, values, author, base, upload)
        return _revise(store, finding, chosen, values, author, base, upload)


def _chosen(finding: Finding, answer_id: str) -> Answer:
    answers = {stored["id"]: stored for stored in finding.get("answers") or ()}
    if answer_id not in answers:
        offered = f"Its answers are: {', '.join(answers)}." if answers else "Upload what it asks for, or run again."
        raise Refusal(f'Finding {finding["id"]} has no answer "{answer_id}". {offered}')
    return stored_answer(answers[answer_id])


def _checked(chosen: Answer, given: Mapping[str, Cell], reason: str) -> dict[str, Cell]:
    """Every fault at once, so that a form is mended in one go."""
    errors, values = {}, {}
    try:
        values = checked_values(chosen.fields, given)
    except BadValues as bad:
        errors = bad.errors
    try:
        require_reason(reason if chosen.action in NEEDS_REASON else chosen.label)
    except Refusal as refusal:
        errors["reason"] = str(refusal)
    if errors:
        raise BadValues(errors)
    return values


def _set(
    store: Store, chosen: Answer, values: dict[str, Cell], author: Author, base: Decision, upload: Upload | None
) -> Decision:
    edits = author.within_reach([filled(edit, values) for edit in chosen.edits], upload)
    texts = ((blank, as_text(values[blank.name])) for blank in chosen.fields)
    given = [blank.choices.get(text, text) for blank, text in texts if text]
    plant = next((edit.path[2] for edit in edits if edit.path[:2] == ("reading", "plants")), None)
    said = replace(base, details=(base.details or {}) | {"given": given, "only_at": plant})
    decision = edit_project(store, edits, author.name, base.reason, guard=author.check_settings, answers=said)
    if decision is None:
        raise Refusal("That answer is on record already, so it changes nothing.")
    return decision


def _revise(
    store: Store,
    finding: Finding,
    chosen: Answer,
    values: dict[str, Cell],
    author: Author,
    base: Decision,
    upload: Upload | None,
) -> Decision:
    if upload is None:
        raise Refusal("This finding is about no file on record.")
    author.check_revision(upload)
    if chosen.action == "withdraw" and not chosen.values.get("row"):
        return record_decision(store, about_row(store, base, upload.sha256, None))
    place = replace(base, upload=upload.number, file=finding["file"], sheet=finding["sheet"], row=finding["row"])
    if chosen.action == "withdraw":
        return record_decision(store, place)
    if "value" not in values:
        return correct(store, place, values, author)
    source, column = source_row(store, place), str(chosen.values.get("column") or values["column"])
    changes = {column: values["value"]}
    if values.get("unit") and source.kind.has(column) and (unit_field := source.kind.field(column).unit_field):
        changes[unit_field] = values["unit"]
    record = source.record_of((finding.get("about") or {}).get("item")) + 1
    is_one_figure = source.kind.has(column) and source.kind.field(column).type == "number"
    return correct(store, place, {f"{record}." * is_one_figure + name: new for name, new in changes.items()}, author)
