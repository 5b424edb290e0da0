"""Changes to the text of a project file that keep its comments and layout."""

import copy
import tomllib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Array, InlineTable

from schemas.errors import Refusal
from schemas.questions import Edit

Path = Sequence[str | int]


def settings_in(content: bytes) -> dict[str, Any]:
    try:
        return tomllib.loads(_text(content))
    except ValueError as error:
        raise Refusal(f"pavetrace.toml cannot be changed until it is mended: {error}") from None


def value_at(settings: Any, path: Path) -> Any:
    """None where there is none."""
    try:
        for key in path:
            settings = None if isinstance(settings, str) else settings[key]
    except (LookupError, TypeError):
        return None
    return settings


def edited(content: bytes, edits: Iterable[Edit]) -> bytes:
    """The result is read back, and refused unless it says just what was meant. It may still be no valid project."""
    meant, text = settings_in(content), _text(content)
    for edit in edits:
        for inline in (False, True):  # a table with a header cannot go among dotted keys
            with suppress(TOMLKitError, LookupError, TypeError, ValueError, AttributeError):
                expected, document = copy.deepcopy(meant), tomlkit.parse(text)
                _apply(expected, edit.path, plain(edit.value), edit.appends, False)
                _apply(document, edit.path, plain(edit.value), edit.appends, inline)
                if plain(tomllib.loads(written := tomlkit.dumps(document))) == plain(expected):
                    meant, text = expected, written
                    break
        else:
            raise Refusal(f"{key_name(edit.path)} could not be changed. Change it by hand in pavetrace.toml.")
    return text.encode()


def key_name(path: Path) -> str:
    return "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in path).lstrip(".")


def plain(value: Any) -> Any:
    """Without the keys that say nothing, and with lists for tuples."""
    if isinstance(value, dict):
        return {key: kept for key, inner in value.items() if (kept := plain(inner)) not in (None, {}, [])}
    return [plain(inner) for inner in value] if isinstance(value, list | tuple) else value


def _text(content: bytes) -> str:
    return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")


def _apply(table: Any, path: Path, value: Any, appends: bool, inline: bool) -> None:
    """Works alike on plain dictionaries and on tomlkit's."""
    key, *rest = path
    held = value_at(table, [key])
    inline = inline or isinstance(table, InlineTable) or isinstance(held, Array)
    written = _inline if inline else lambda value: value
    if held is None:
        if value is not None:
            nested = [value] if appends else value
            for inner in reversed(rest):
                nested = {inner: nested}
            table[key] = written(nested)
    elif rest:
        _apply(held, rest, value, appends, inline)
        if value is None and isinstance(key, str) and _is_bare(table[key]):
            del table[key]
    elif appends:
        held.append(written(value))
    elif value is None:
        del table[key]
    elif isinstance(held, dict) and isinstance(value, dict):  # key by key, so that its comments stay
        for inner in dict.fromkeys([*value, *held]):
            _apply(table, [key, inner], value.get(inner), False, inline)
    elif held != value:
        table[key] = written(value)


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(inner) for key, inner in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array
    return value


def _is_bare(table: Any) -> bool:
    with suppress(AttributeError):
        if "#" in table.as_string():
            return False
    return not table
