"""Which XML, HTML or JSON document this is."""

import re

from readers.formats.green_button import is_green_button, read_green_button
from readers.formats.ods import read_ods
from readers.formats.telematics import is_empty_page, is_telematics, parse_json, read_telematics
from readers.formats.web_tables import read_html, read_xml_spreadsheet
from readers.formats.xml_tree import parse_xml
from readers.grid import Grid, Unreadable
from schemas.spellings.edition import revised


def read_markup(content: bytes, text: str) -> list[Grid]:
    opening = text[:2000].lstrip().casefold()
    if re.search(r"<!doctype html|<(html|table|body)[\s>]", opening) and not re.search(
        r"<(\w+:)?(workbook|feed)\b", opening
    ):
        return [read_html(text)]
    root = parse_xml(content) if opening.startswith("<") else parse_json(text)
    if is_green_button(root) and opening.startswith("<"):
        return [read_green_button(root)]
    if is_telematics(root):
        return [read_telematics(root)]
    if any(root.find("spreadsheet")):
        return list(read_ods(root))
    if root.name == "workbook":
        return list(read_xml_spreadsheet(root))
    if root.name in ("feed", "fleet", "entry"):  # an empty download, or the customer's details that come with one
        return []
    if revised() and is_empty_page(root, text):
        return []
    raise Unreadable("The file is neither Green Button XML nor ISO 15143-3 fleet data. Export it as CSV or XLSX.")
