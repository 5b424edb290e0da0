"""`confirm`."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import typer

from pavetrace.commands.common import AsJson, Folder, login_name, print_json, say
from schemas.errors import Refusal

app = typer.Typer()
_VALUES = "Values to change or add, such as quantity=4120. With several records: 2.quantity=75, or 2.skip=yes."


@app.command()
def confirm(
    folder: Folder,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A PDF or a photo, by its path in the inbox.")],
    values: Annotated[list[str] | None, typer.Argument(metavar="[NAME=VALUE]...", help=_VALUES)] = None,
    reason: Annotated[str | None, typer.Option("--reason", help="Why, if it was confirmed before.")] = None,
    user: Annotated[str | None, typer.Option("--user", help="Who checked it. Default: your log-in name.")] = None,
    as_json: AsJson = False,
) -> None:
    """Turn what a bill, an invoice or a ticket proposes into records. `check` shows the proposals."""
    from ledger.store import Store
    from pavetrace import documents

    if bad := [pair for pair in values or () if "=" not in pair]:
        raise Refusal(f'"{bad[0]}" is not NAME=VALUE. Write it as in quantity=4120.')
    given = dict(pair.split("=", 1) for pair in values or ())
    store = Store.open(folder)
    decision = documents.confirm(store, documents.taken_in(store, file), given, user or login_name(), reason)
    if as_json:
        print_json(vars(decision))
        return
    for record in decision.detail("records"):
        say(f"{decision.file}, page {record['page']}: {record['kind']}")
        for name, value in record["fields"].items():
            say(f"  {name:15}{value}{'  (typed)' * (name in record['typed'])}")
    say(f"Confirmed by {decision.user}. Run the project again to count it.")


def show_proposals(proposals: Sequence[Mapping[str, Any]]) -> None:
    for proposal in proposals:
        say(f"{proposal['file']}, page {proposal['page']}: proposal {proposal['number']}, of {proposal['kind']}")
        for name, value in proposal["fields"].items():
            if value is not None and value is not False:
                say(f"  {name:11}{'yes' if value is True else f'{value:,.10g}' if isinstance(value, float) else value}")
        for label, texts in {"Checked": proposal["checks"], "Doubts": proposal["doubts"]}.items():
            for number, text in enumerate(texts):
                say(f"  {'' if number else label:11}{text}")
        say()
    if proposals:
        say("A proposal counts only once it is confirmed, in the portal or with `pavetrace confirm`.\n")
