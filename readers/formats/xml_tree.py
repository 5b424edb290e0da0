"""XML to a small tree with line numbers and no namespaces. Entities are refused."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from readers import limits
from readers.formats.text import decode
from readers.grid import Unreadable, past_limit


@dataclass(slots=True)
class Node:
    name: str
    line: int
    attributes: dict[str, str] = field(default_factory=dict)
    children: list[Node] = field(default_factory=list)
    text: str = ""

    def child(self, *path: str) -> Node | None:
        found = next((child for child in self.children if child.name == path[0]), None)
        return found.child(*path[1:]) if found and path[1:] else found

    def value(self, *path: str) -> str:
        found = self.child(*path)
        return found.text.strip() if found else ""

    def find(self, *names: str) -> Iterator[Node]:
        """The outermost elements with one of these names, in the file's order."""
        if self.name in names:
            yield self
        else:
            for child in self.children:
                yield from child.find(*names)


def _local(name: str) -> str:
    return name.rpartition("}")[2].casefold()


class _Builder:
    def __init__(self) -> None:
        self.parser = DefusedXMLParser(target=self)
        self.open = [Node("", 0)]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        line = self.parser.parser.CurrentLineNumber
        if len(self.open) > limits.MAX_XML_DEPTH:
            raise past_limit("The XML's nesting", limits.MAX_XML_DEPTH, "levels", line)
        node = Node(_local(name), line, {_local(key): value for key, value in attributes.items()})
        self.open[-1].children.append(node)
        self.open.append(node)

    def data(self, text: str) -> None:
        if self.open[-1].text or not self.open[-1].children or not text.isspace():
            self.open[-1].text += text

    def end(self, _name: str) -> None:
        node = self.open.pop()
        if node.name in ("span", "a", "s"):  # styled text, links and spaces inside a spreadsheet's paragraph
            self.open[-1].text += node.text or " "

    def close(self) -> Node:
        return self.open[0].children[0]


def parse_xml(content: bytes) -> Node:
    if len(content) > limits.MAX_XML_BYTES:
        raise past_limit("The XML", limits.MAX_XML_BYTES, "bytes")
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](iso-8859-\d|windows-125\d)["']""", content, re.IGNORECASE)
    text = decode(content, declared[1].decode() if declared else None).text
    builder = _Builder()
    try:
        builder.parser.feed(re.sub(r"^(\s*)<\?xml[^>]*>", r"\1", text, count=1))
        root: Node = builder.parser.close()
    except DefusedXmlException:
        raise Unreadable("The XML declares entities, which are never expanded. Export it again without them.") from None
    except ParseError as error:
        raise Unreadable(f"The XML is damaged or cut short ({error}). Export it again.", error.position[0]) from None
    return root
