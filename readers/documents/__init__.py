"""PDFs and photos to proposals: pages.py gives words, layout.py their neighbours, and bills.py and others records."""

from readers.documents.pages import is_document, is_pdf
from readers.documents.printed import by_page, printed_grids

__all__ = ["by_page", "is_document", "is_pdf", "printed_grids"]
