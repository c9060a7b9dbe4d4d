"""All that release 0.1.0 offered is still offered, and its seeded experiments give the same rows.

Anything may be added. Nothing in pins/ may be removed or changed.
"""

import json

import pytest

from tests.release import record

# A `Model` supplies these when they are None; the pinned experiments show that it supplies the same.
MAY_BECOME_NONE = ("noise", "law", "tolerance")
POSITIONAL = ("positional_only", "positional_or_keyword", "var_positional")


def pinned(name):
    return json.loads((record.PINS / f"{name}.json").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def broken_calls(released, current):
    """The parameters for which a call that fitted the `released` signature would fail or differ."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(current)}
    broken = []
    for place, (name, kind, default) in enumerate(released):
        if kind.startswith("var_"):
            kept = kind in [kind for _, kind, _ in current]
        elif kept := name in now:
            new_place, new_kind, new_default = now[name]
            kept = new_kind in (kind, "positional_or_keyword")
            kept &= kind not in POSITIONAL or new_place == place
            kept &= default in (record.REQUIRED, new_default) or (
                name in MAY_BECOME_NONE and new_default == "None"
            )
        if not kept:
            broken.append(name)
    known = [name for name, _, _ in released]
    return broken + [
        name
        for name, kind, default in current
        if name not in known and default == record.REQUIRED and not kind.startswith("var_")
    ]


@pytest.mark.parametrize(
    ("changed", "broken"),
    [
        (lambda network, noise=None, seed=0, model=None, *, rule="exact", more=1: 0, []),
        (lambda network, seed=0, noise=0.2, *, rule="exact": 0, ["noise", "seed"]),
        (lambda network, noise=0.3, *, seed=0: 0, ["noise", "seed", "rule"]),
        (lambda graph, noise=0.2, seed=None, *, rule="exact": 0, ["network", "seed", "graph"]),
    ],
)
def test_signatures_may_only_grow(changed, broken):
    released = record.signature(lambda network, noise=0.2, seed=0, *, rule="exact": 0)
    assert broken_calls(released, record.signature(changed)) == broken


def test_python_names_and_signatures():
    current, faults = record.python_names(), {}
    for name, released in pinned("python_names").items():
        if name not in current or released.keys() != current[name].keys():
            faults[name] = "gone, or another kind of thing"
        elif "keys" in released:
            faults[name] = [key for key in released["keys"] if key not in current[name]["keys"]]
        elif "parameters" in released:
            faults[name] = broken_calls(released["parameters"], current[name]["parameters"])
    assert {name: fault for name, fault in faults.items() if fault} == {}


def test_commands_flags_and_arguments():
    current = record.commands()
    for name, released in pinned("commands").items():
        now, count = current[name], len(released["arguments"])
        for (argument, needed), (kept, still) in zip(
            released["arguments"], now["arguments"][:count], strict=True
        ):
            assert kept == argument and still <= needed, name
        assert not any(required for _, required in now["arguments"][count:]), name
        assert set(now["needed"]) <= set(released["needed"]), name
        for flag, takes in released["flags"].items():
            assert now["flags"].get(flag) in (takes, "values" if takes == "value" else takes), (name, flag)


def test_json_keys():
    current = record.json_keys()
    gone = {line: set(keys) - set(current[line]) for line, keys in pinned("json_keys").items()}
    assert {line: keys for line, keys in gone.items() if keys} == {}


def test_sql_tables_views_and_columns():
    current = record.sql_columns()
    for relation, columns in pinned("sql_columns").items():
        assert {column: current[relation].get(column) for column in columns} == columns, relation


def test_the_files_of_format_1_are_unchanged():
    assert record.schema_files() == pinned("schema_files"), "Add a migration under storage/schema/ instead."


@pytest.mark.parametrize(
    ("line", "rows"), pinned("experiment_rows").items(), ids=range(len(record.EXPERIMENTS))
)
def test_seeded_experiments(line, rows):
    assert record.experiment_rows(line) == rows
