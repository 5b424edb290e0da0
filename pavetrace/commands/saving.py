"""Writes a file where the user asks for it."""

from collections.abc import Callable, Mapping
from pathlib import Path

from pavetrace.commands.common import progress
from schemas.errors import Refusal


def save_as(target: Path, makers: Mapping[str, Callable[[], bytes]]) -> None:
    """`makers` gives the content for each ending that the name may have."""
    from ledger.files import write_atomically

    if target.suffix.lower() not in makers:
        raise Refusal(f"{target} cannot be written in that form. Give a name that ends in {' or '.join(makers)}.")
    content = makers[target.suffix.lower()]()
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(target, content, durable=False)
    except OSError as error:
        raise Refusal(f"{target} cannot be written: {error.strerror}. Choose another place.") from None
    progress(f"Written: {target}")
