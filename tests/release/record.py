"""What a version of sourceloc offers and computes, as plain data.

The files in pins/ are this script's output for release 0.1.0 (commit 9aee77f), and the tests compare them
with its output for the working tree. To record, name a checkout of the release:

    PYTHONPATH=CHECKOUT python -P tests/release/record.py
"""

import hashlib
import inspect
import json
from collections import defaultdict
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import typer

import datasets
import engine
import storage
from sourceloc import cli
from tests.sourceloc.driving import command

PINS = Path(__file__).with_name("pins")
REQUIRED = "required"

# What docs/python.md offered on each class.
MEMBERS = {
    "Network": "from_edges from_igraph from_networkx names edge_count directed time_unit",
    "Observation": "infected healthy node earliest latest",
    "Localizer": "tell candidates observations ask ask_many explain start_window ranking diagnose",
    "Explanation": "candidate witness against",
    "Ranking": "top score place credible_set start is_probability",
    "Diagnosis": "smallest_noise removals",
    "Epidemic": "source start times observe",
    "Run": "candidates steps dynamic_sensors cost success found elapsed infected_fraction",
    "Step": "index time sensor candidates infected observations",
    "FileNetwork": "reading notices weight_kind",
    "Observations": "clock reading notices",
}

JSON_COMMANDS = (
    "network ba --nodes 30 --dmd",
    "place ba --nodes 30",
    "run ba --nodes 30 --gain rc --runs 2 --workers 1",
    "resume 1 --workers 1",
    "locate network.csv cases.csv --noise 0.3 --why Aldermere",
    "locate network.csv cases.csv --weights distance",
    "locate network.csv truth.csv --noise 0",
    "investigate new villages network.csv cases.csv --noise 0.3",
    "investigate tell villages Aldermere infected 2024-03-03",
    "investigate ask villages",
    "investigate set villages --static 2",
    "investigate show villages",
    "investigate undo villages",
    "investigate list",
)

_EVERY = "--rule pairwise --rule exact " + " ".join(
    f"--gain {gain}" for gain in ("lookahead", "size", "drs", "rc", "random")
)
EXPERIMENTS = (
    f"rgg --nodes 60 --noise 0.2 --runs 4 --seed 1 {_EVERY}",
    f"ba --nodes 60 --noise 0 --runs 3 --seed 2 {_EVERY}",
    f"network.csv --noise 0.3 --static 2 --runs 4 --seed 3 {_EVERY}",
    "er --nodes 60 --gain size --rule pairwise --rule exact --budget 3 --all-static --runs 3 --seed 4",
    "network.csv --law gamma --noise 0.5 --gain size --gain lookahead --static 2 --runs 4 --seed 5",
    "rt --nodes 60 --law gaussian --tolerance 0.5 --placement kmedian --delay 0.5 --gain size --runs 3",
)
RUN_COLUMNS = (
    "mode, rule, gain, epidemic, source, start, static_sensors, dynamic_sensors, candidates, found, "
    "round(cost, 6), round(success, 6), round(elapsed, 6), round(infected_fraction, 6)"
)


def signature(function):
    """A [name, kind, default] for each parameter. Only a plain default is spelled out."""

    def default(value):
        if value is inspect.Parameter.empty:
            return REQUIRED
        return repr(value) if isinstance(value, str | int | float | tuple | None) else "optional"

    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # An exception or a container that keeps its built-in constructor.
        return []
    return [[each.name, each.kind.name.lower(), default(each.default)] for each in parameters]


def _instances():
    network = datasets.read_network(b"from,to,delay\na,b,1\nb,c,2\nc,d,1\n")
    observations = datasets.read_observations(b"node,time\na,1\nd,3\n", network)
    search, lost = engine.Localizer(network), engine.Localizer(network)
    search.tell(*observations)
    lost.tell(engine.Observation.infected("a", at=0), engine.Observation.infected("b", at=9))
    epidemic = engine.spread(network, seed=1)
    run = engine.localize(network, epidemic, ["a"], gain="rc")
    results = search.explain("b"), search.ranking(), lost.diagnose(), run, run.steps[0], observations[0]
    return [engine.Network.from_edges([("a", "b")]), network, observations, search, epidemic, *results]


def python_names():
    """The signature of each exported name and documented member, or the keys of a table."""
    names, instances = {}, _instances()
    for package in (engine, datasets):
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}.{name}"
            if not callable(value):
                names[path] = {"keys": list(value) if hasattr(value, "__iter__") else []}
                continue
            names[path] = {"parameters": signature(value)}
            for member in MEMBERS.get(name, "").split():
                found = getattr(next(each for each in instances if isinstance(each, value)), member)
                names[f"{path}.{member}"] = {"parameters": signature(found)} if callable(found) else {}
    return names


def commands():
    """Each command's arguments in order, and for each flag whether it takes a value and may repeat."""

    def walk(path, node):
        arguments = [each for each in node.params if each.param_type_name == "argument"]
        flags = {
            flag: "switch" if each.is_flag else "values" if each.multiple else "value"
            for each in node.params
            if each not in arguments
            for flag in (*each.opts, *each.secondary_opts)
        }
        needed = [each.opts[0] for each in node.params if each.required and each not in arguments]
        yield path, {"arguments": [[a.name, a.required] for a in arguments], "flags": flags, "needed": needed}
        for name, child in getattr(node, "commands", {}).items():
            yield from walk(f"{path} {name}", child)

    return dict(walk("sourceloc", typer.main.get_command(cli._build_app(list(cli.COMMANDS)))))


def _paths(value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from _paths(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _paths(inner, f"{path}[]")


def json_keys():
    """Run in an empty folder."""
    command("example", ".")
    answers = {line: command(*line.split(), "--db", "keys.duckdb", "--json").json for line in JSON_COMMANDS}
    return {line: sorted(set(_paths(answer))) for line, answer in answers.items()}


def sql_columns():
    """Run in an empty folder."""
    database, relations = storage.Database("columns.duckdb"), defaultdict(dict)
    query = "SELECT table_name, column_name, data_type FROM duckdb_columns() WHERE NOT internal"
    with database.write():
        for relation, column, kind in database.rows(f"{query} ORDER BY table_name, column_index"):
            relations[relation][column] = kind
    return dict(relations)


def experiment_rows(line):
    """A line for each run: `RUN_COLUMNS`, then each step's sensor and candidates. Run in an empty folder."""
    command("example", ".")
    database = storage.Database("runs.duckdb")
    number = command("run", *line.split(), "--workers", 1, "--db", database.path, "--json").json
    rows = database.rows(
        f"""SELECT {RUN_COLUMNS}, (
            SELECT string_agg(concat(sensor, ':', s.candidates), ' ' ORDER BY step)
            FROM steps s WHERE s.run_id = runs.run_id
        ) FROM runs WHERE experiment_id = ? ORDER BY arm, epidemic""",
        [number["experiment_id"]],
    )
    return [" ".join(f"{cell:.8g}" if isinstance(cell, float) else str(cell) for cell in row) for row in rows]


def schema_files():
    files = sorted((Path(storage.__file__).with_name("schema") / "001").iterdir())
    return {file.name: hashlib.sha256(file.read_text("utf-8").encode()).hexdigest() for file in files}


def _write(name, pin):
    lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in pin.items())
    (PINS / f"{name}.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    PINS = PINS.resolve()
    with TemporaryDirectory() as folder, chdir(folder):
        for recorder in (python_names, commands, json_keys, sql_columns, schema_files):
            _write(recorder.__name__, recorder())
        runs = {line: experiment_rows(line) for line in EXPERIMENTS}
    (PINS / "experiment_rows.json").write_text(json.dumps(runs, indent=0) + "\n", encoding="utf-8")
    print(f"Recorded {Path(engine.__file__).parents[1]} in {PINS}.")
