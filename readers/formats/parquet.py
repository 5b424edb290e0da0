"""Parquet. Its rows are numbered as a spreadsheet would show them, with the header on row 1."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import parquet

from readers import limits
from readers.cells.column import strings
from readers.grid import Grid, Unreadable, check_size, past_limit


def read_parquet(content: bytes) -> Grid:
    try:
        footer = parquet.read_metadata(pa.BufferReader(content))
        check_size(footer.num_rows, footer.num_columns)
        groups = (footer.row_group(index) for index in range(footer.num_row_groups))
        if sum(group.total_byte_size for group in groups) > limits.MAX_UNPACKED_BYTES:
            raise past_limit("The unpacked size", limits.MAX_UNPACKED_BYTES, "bytes")
        # As dictionaries, so that one long text repeated on every row is met before it is copied.
        table = parquet.ParquetFile(pa.BufferReader(content), read_dictionary=_texts(footer)).read(use_threads=False)
        table.validate(full=True)
        names = table.column_names
        cells = [
            pa.concat_arrays([strings([name]), _text(data)]) for name, data in zip(names, table.columns, strict=True)
        ]
    except (pa.ArrowException, OSError, ValueError):
        raise Unreadable("The Parquet file is damaged or cut short. Export it again.") from None
    numeric = [pa.types.is_floating(kind) or pa.types.is_decimal(kind) for kind in table.schema.types]
    rows = np.arange(1, table.num_rows + 2)
    return Grid.of(cells, rows, [np.full(len(rows), typed) for typed in numeric])


def _texts(footer: parquet.FileMetaData) -> list[str]:
    return [column.path for column in footer.schema if column.physical_type == "BYTE_ARRAY"]


def _text(data: pa.ChunkedArray) -> pa.Array:
    if pa.types.is_nested(data.type):
        return pc.if_else(data.is_valid(), "(a list or a structure)", "").combine_chunks()
    if pa.types.is_dictionary(data.type):
        size = sum(
            pc.sum(pc.binary_length(chunk.dictionary.cast(pa.string())).take(chunk.indices)).as_py() or 0
            for chunk in data.chunks
        )
        if size > limits.MAX_FILE_BYTES:
            raise past_limit("The text of one column", limits.MAX_FILE_BYTES, "bytes")
    return data.cast(pa.string()).combine_chunks()
