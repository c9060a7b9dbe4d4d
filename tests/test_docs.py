"""The docs' `sh` and `python` blocks run, their `console` blocks name real options, and their links work.

A `text` block straight after one that runs is what it prints: for `sh`, what its last command prints.
`make docs` writes those blocks afresh.
"""

import io
import re
import shlex
from contextlib import redirect_stdout
from pathlib import Path

import pytest

import datasets
import engine
from tests.sourceloc.driving import command

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
EXAMPLE = re.compile(r"^```(sh|python)\n(.*?)^```$(?:\n\n```text\n(.*?)^```$)?", re.MULTILINE | re.DOTALL)


def blocks(page, *languages):
    return [block for block in BLOCK.findall(page.read_text(encoding="utf-8")) if block[0] in languages]


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def printed_by(language, code, names):
    if language == "python":
        with redirect_stdout(io.StringIO()) as printed:
            exec(code, names)
        return printed.getvalue()
    for line in code.replace("\\\n", "").splitlines():
        program, *arguments = shlex.split(line, comments=True)
        assert program == "sourceloc", "Other programs belong in a `console` block."
        outcome = command(*arguments)
        assert outcome.code == 0, f"{line}\n{outcome.err}"
    return outcome.out


def refreshed(text):
    """The page with what its examples print now."""
    names = {}

    def refresh(example):
        language, code, shown = example.groups()
        printed = printed_by(language, code, names)
        return example[0] if shown is None else f"```{language}\n{code}```\n\n```text\n{printed}```"

    return EXAMPLE.sub(refresh, text)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "sh", "python")], ids=lambda page: page.name
)
def test_the_examples_run_in_an_empty_folder_and_print_what_is_shown(page, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SOURCELOC_DB", raising=False)
    shown = page.read_text(encoding="utf-8")
    if request.config.getoption("--refresh-docs"):
        page.write_text(refreshed(shown), encoding="utf-8", newline="\n")
    else:
        assert shown == refreshed(shown), "Run `make docs`, and check the sentences around what changes."


def test_a_wrong_output_is_put_right():
    page = "```python\nx = 2\n```\n\nSo:\n\n```python\nprint(x + 1)\n```\n\n```text\n{}\n```\n"
    assert refreshed(page.format(4)) == page.format(3)


def test_commands_that_are_too_slow_to_run_have_the_options_shown():
    shown = [code for page in PAGES for _, code in blocks(page, "console")]
    lines = re.findall(r"^\$ (?:uv run )?sourceloc (.*)$", "".join(shown), re.MULTILINE)
    assert lines
    for words in (shlex.split(line, comments=True) for line in lines):
        described = command(*words[: 2 if words[0] == "investigate" else 1], "--help")
        assert described.code == 0, words
        options = set(re.findall(r"--[\w-]+", described.out))
        assert {word for word in words if word.startswith("--")} <= options, words


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)$", prose(linked), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in prose(PAGES[0])] == []


def test_every_public_name_is_documented():
    text = prose(ROOT / "docs" / "python.md")
    assert [name for name in (*engine.__all__, *datasets.__all__) if not re.search(rf"`{name}\b", text)] == []
