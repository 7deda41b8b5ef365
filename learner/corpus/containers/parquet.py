"""Parquet, through the optional pyarrow: its columns of text and of whole numbers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO, Any

from learner.corpus.containers.rows import Row
from learner.errors import InputError

_ROWS_AT_ONCE = 1024


def parquet_rows(name: str, file: IO[bytes]) -> Iterator[Row]:
    """The header, and then the rows. A field of a struct is named as in `translation.fi`."""
    try:
        import pyarrow.parquet
    except ImportError:
        raise InputError(
            f"{name} is Parquet, which needs: pip install 'morph-learner[parquet]'"
        ) from None
    try:
        table = pyarrow.parquet.ParquetFile(file, buffer_size=1 << 16, pre_buffer=False)
        header = _readable(table.schema_arrow.empty_table()).column_names
        yield (number := 1), header
        columns = [f.name for f in table.schema_arrow if not pyarrow.types.is_binary(f.type)]
        for batch in table.iter_batches(_ROWS_AT_ONCE, columns=columns, use_threads=False):
            part = _readable(pyarrow.Table.from_batches([batch]))
            for row in zip(*(column.to_pylist() for column in part.columns), strict=True):
                yield (number := number + 1), list(map(_cell, row))
    except (pyarrow.ArrowException, OSError, ValueError, LookupError) as error:
        raise InputError(f"{name}: damaged Parquet data ({str(error)[:200]!a})") from error


def _readable(table: Any) -> Any:
    from pyarrow import types

    def is_readable(kind: Any) -> bool:
        if types.is_list(kind) or types.is_large_list(kind) or types.is_dictionary(kind):
            return is_readable(kind.value_type)
        return "string" in str(kind).partition("<")[0] or bool(types.is_integer(kind))

    while any(types.is_struct(field.type) for field in table.schema):
        table = table.flatten()
    return table.select([i for i, field in enumerate(table.schema) if is_readable(field.type)])


def _cell(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(_cell, value))
    return "" if value is None else str(value)
