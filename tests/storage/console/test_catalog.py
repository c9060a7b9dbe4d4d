from pathlib import Path

import pytest

from storage import Database
from storage.console.catalog import read_catalog, schema_reference


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    database = Database(tmp_path_factory.mktemp("catalog") / "new.duckdb")
    database.ensure()
    return database


def test_every_table_view_and_column_has_a_comment(database):
    catalog = read_catalog(database)
    assert {(relation.name, relation.kind) for relation in catalog} >= {
        ("runs", "table"),
        ("distances", "view"),
    }
    lacking = [relation.name for relation in catalog if not relation.comment]
    lacking += [
        f"{relation.name}.{column.name}"
        for relation in catalog
        for column in relation.columns
        if not column.comment
    ]
    assert lacking == []


def test_the_schema_page_of_the_docs_is_current(database):
    page = Path(__file__).parents[3] / "docs" / "schema.md"
    assert page.read_text(encoding="utf-8") == schema_reference(database), "run: make docs"
