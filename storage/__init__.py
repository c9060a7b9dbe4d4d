"""The DuckDB file that keeps networks, experiments and investigations."""

from storage.connection.database import Database
from storage.connection.errors import DatabaseBusy, StorageError

__all__ = ["Database", "DatabaseBusy", "StorageError"]
