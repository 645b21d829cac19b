"""Reads CSV, TSV, Excel and Parquet files as people save them. Nothing here knows of the warehouse.

    bytes -> rows of cells (delimited, workbooks) -> the table among them (layout) -> typed columns (columns)

What can be read in two ways is refused, with the flag that settles it. What is skipped or assumed gets a note.
"""

from impact_ops.files.hints import Hints
from impact_ops.files.opening import open_file
from impact_ops.files.table import FileTable

__all__ = ["FileTable", "Hints", "open_file"]
