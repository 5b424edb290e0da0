"""How large an upload may be. Each limit is well above real use; docs/uploads.md lists them."""

MAX_FILE_BYTES = 500 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20  # of a ZIP or a workbook, over all its members
MAX_ZIP_MEMBERS = 20_000
MAX_ZIP_DEPTH = 2
MAX_XML_BYTES = 200 * 2**20
MAX_XML_DEPTH = 64
MAX_CELL_CHARACTERS = 10_000
MAX_COLUMNS = 1_000
MAX_SHEET_CELLS = 30_000_000
LONGEST_HOLE_S = 31 * 86_400  # beyond it interval data is two downloads, and the gap is the bills' check
MAX_HEADER_ROW = 60  # titles above the header
