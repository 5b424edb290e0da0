"""The commands that record a decision, and the one that lists them."""

from typing import TYPE_CHECKING, Annotated

import typer

from pavetrace.commands.common import AsJson, Folder, login_name, print_json, say
from schemas.errors import Refusal

if TYPE_CHECKING:
    from ledger.decisions import Decision

app = typer.Typer()
Reason = Annotated[str, typer.Option("--reason", help="Why, in words that an auditor can follow.")]
User = Annotated[str | None, typer.Option("--user", help="Who decided. Default: your log-in name.")]
FindingId = Annotated[str, typer.Argument(metavar="FINDING", help="The finding's id, from the last run.")]
Sheet = Annotated[str | None, typer.Option("--sheet", help="The row's sheet, in a workbook with several.")]
Values = Annotated[list[str] | None, typer.Argument(metavar="[NAME=VALUE]...", show_default=False)]


@app.command()
def answer(
    folder: Folder,
    finding: FindingId,
    choice: Annotated[str | None, typer.Argument(metavar="[ANSWER]", help="Leave it out to list them.")] = None,
    values: Values = None,
    reason: Reason = "",
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Give one of a finding's answers, on record."""
    from ledger.decisions import find_finding
    from ledger.store import Store
    from pavetrace.answers import answering
    from pavetrace.answers.blanks import stored_answer

    store = Store.open(folder)
    if choice is not None:
        _tell(answering.answer(store, finding, choice, _pairs(values), user or login_name(), reason), as_json)
        return
    found = find_finding(store, finding)
    if as_json:
        print_json(found)
        return
    say(f"{found.get('title', '')}\n{found['message']}\n")
    for each in found.get("answers", ()):
        needs_reason = stored_answer(each).action in answering.NEEDS_REASON
        say(f"{each['id']}: {each['label']}{' (needs --reason)' if needs_reason else ''}")
        for blank in each["fields"]:
            form = "|".join(list(blank["choices"])[:12]) + "|..." * (len(blank["choices"]) > 12) or blank["type"]
            note = f" (default {blank['default']})" if blank["default"] else "" if blank["required"] else " (optional)"
            say(f"    {blank['name']}={form}  {blank['label']}{note}")


@app.command()
def waive(folder: Folder, finding: FindingId, reason: Reason, user: User = None, as_json: AsJson = False) -> None:
    """Accept a finding, on record. The waiver lapses if the data under it changes."""
    from ledger import decisions
    from ledger.store import Store

    decision = decisions.waive(Store.open(folder), finding, reason, user or login_name())
    _tell(decision, as_json, f"Finding {finding} is waived by {decision.user}")


@app.command()
def withdraw(
    folder: Folder,
    file: Annotated[str, typer.Argument(metavar="FILE[:ROW]", help="A path in the inbox, or the start of a SHA-256.")],
    reason: Reason,
    sheet: Sheet = None,
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Stop counting a file's newest upload, or one of its rows. The original stays on record."""
    from ledger import decisions
    from ledger.store import Store

    name, row = decisions.split_row(file)
    decision = decisions.withdraw(Store.open(folder), name, row, reason, user or login_name(), sheet)
    what = f"Row {row} of {decision.file}" if row else decision.file
    _tell(decision, as_json, f"{what} is withdrawn by {decision.user}")


@app.command()
def correct(
    folder: Folder,
    file: Annotated[str, typer.Argument(metavar="FILE:ROW", help="A path in the inbox, or the start of a SHA-256.")],
    reason: Reason,
    values: Values = None,
    sheet: Sheet = None,
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """Correct cells of one row, by canonical column and in the file's own units. The original stays as it is."""
    from ledger.store import Store
    from pavetrace.answers.corrections import correct_row

    _tell(correct_row(Store.open(folder), file, _pairs(values), user or login_name(), reason, sheet), as_json)


@app.command()
def decisions(
    folder: Folder,
    undo: Annotated[int | None, typer.Option("--undo", metavar="N", help="Undo decision N. Needs --reason.")] = None,
    approve: Annotated[
        str | None,
        typer.Option("--approve", metavar="N|settings", help="As the second person: decision N, or edits by hand."),
    ] = None,
    reason: Reason = "",
    user: User = None,
    as_json: AsJson = False,
) -> None:
    """List the decisions on record; undo or approve one."""
    from ledger.decision_words import change_in_words, listed
    from ledger.decisions import read_decisions
    from ledger.store import Store
    from pavetrace.answers import hand_edits, undoing
    from pavetrace.answers.author import Author

    store, author = Store.open(folder), Author(user or login_name())
    if undo is not None and approve is None:
        _tell(undoing.undo(store, undo, author, reason), as_json)
    elif undo is None and approve == "settings":
        _tell(hand_edits.approve_settings(store, author, reason), as_json)
    elif undo is None and approve and approve.isdecimal():
        _tell(undoing.approve(store, int(approve), author, reason), as_json)
    elif approve is not None:
        raise Refusal('Give either --undo or --approve, with the number of a decision or, to approve, "settings".')
    elif as_json:
        by_hand = hand_edits.unapproved_settings(store)
        print_json({"decisions": listed(read_decisions(store)), "unapproved_settings": by_hand})
    else:
        for each in listed(read_decisions(store)):
            say(f"{each['number']:>4}  {each['decided_at']}  {each['user']}  ({each['state']})")
            say(f"      {each['summary']}\n      Why: {each['reason']}")
        for change in hand_edits.unapproved_settings(store):
            say(f"Not yet approved: {change_in_words(change)}")


def _pairs(values: list[str] | None) -> dict[str, str]:
    if loose := [value for value in values or () if "=" not in value]:
        raise Refusal(f'Write "{loose[0]}" as NAME=VALUE.')
    return dict(value.split("=", 1) for value in values or ())


def _tell(decision: "Decision", as_json: bool, done: str | None = None) -> None:
    from ledger.decision_words import decision_in_words
    from ledger.decisions import awaits_approval

    if as_json:
        print_json(vars(decision))
    elif awaits_approval(decision):
        say(f"{decision_in_words(decision)}\nIt waits for a second person: see `pavetrace decisions`.")
    else:
        say(f"{done or decision_in_words(decision)}. Run the project again to apply it.")
