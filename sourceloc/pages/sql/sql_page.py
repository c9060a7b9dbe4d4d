"""The SQL page: an editor, saved questions, the schema, and the result as a table, a chart and files."""

import streamlit as st

from sourceloc.pages.sql.query_result import show_answer
from sourceloc.pages.sql.schema_browser import show_schema
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.figure import SQL_STATE
from sourceloc.pages.widgets.navigation import page_file
from sourceloc.pages.widgets.text import escape, show_errors
from sourceloc.quotas import total_memory
from storage.console.user_query import DEFAULT_ROWS, DEFAULT_SECONDS, MOST_SECONDS, run_query
from storage.questions import QUESTIONS, Question
from storage.repositories.saved_queries import delete_query, save_query, saved_queries

FIRST_QUESTION = "steps-to-halve"
MOST_ROWS = 1_000_000

state = st.session_state
own = saved_queries(database())
questions = {name: Question(f"Yours: {name}", sql) for name, sql in own.items()} | QUESTIONS


def open_question() -> None:
    if state.sql_question:
        state[SQL_STATE] = questions[state.sql_question].sql
        state.sql_name = state.sql_opened = state.sql_question if state.sql_question in own else ""


def save() -> None:
    """A query that was opened from the list may be saved over. Any other name in use is refused."""
    with show_errors():
        name = state.sql_name
        state.sql_opened = save_query(database(), name, state.sql_editor, name == state.get("sql_opened"))
        st.toast(f"Saved as {escape(state.sql_opened)}.")


def delete(name: str) -> None:
    with show_errors():
        delete_query(database(), name)
        st.toast(f"Deleted {escape(name)}. Its text is still in the editor.")


st.title("SQL")
st.write("Ask the stored networks, experiments and investigations anything. A query cannot change them.")

# Streamlit forgets a widget's value on another page, so the text is kept under a key of its own too.
opened = state.pop(SQL_STATE, None if "sql_text" in state else QUESTIONS[FIRST_QUESTION].sql)
if opened is not None:
    state.sql_text = state.sql_editor = opened
elif "sql_editor" not in state:
    state.sql_editor = state.sql_text
matching = [name for name, saved in questions.items() if saved.sql == state.sql_editor]
state.sql_question = state.sql_opened if state.get("sql_opened") in matching else next(iter(matching), None)

console, reference = st.columns([7, 3], gap="large")
with console, st.container(horizontal=True, vertical_alignment="bottom"):
    chosen = st.selectbox(
        "Saved questions",
        list(questions),
        index=None,
        format_func=lambda name: questions[name].title,
        placeholder="Choose a question, or write your own below",
        key="sql_question",
        on_change=open_question,
    )
    if chosen in own:
        st.button("Delete", icon=":material/delete:", on_click=delete, args=(chosen,))
st.html("<style>.st-key-sql_editor textarea { font-family: monospace; font-size: 0.85rem; }</style>")
with console, st.form("sql_form", border=False):
    state.sql_text = st.text_area("Query", key="sql_editor", height=300)
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.form_submit_button("Run", type="primary", icon=":material/play_arrow:")
        with st.popover("Limits"):
            rows = st.number_input("Most rows", 1, MOST_ROWS, DEFAULT_ROWS, step=DEFAULT_ROWS)
            seconds = st.number_input("Time limit, in seconds", 1, int(MOST_SECONDS), int(DEFAULT_SECONDS))
        st.text_input(
            "Name",
            key="sql_name",
            placeholder="A name to keep it by",
            label_visibility="collapsed",
            width=220,
        )
        st.form_submit_button("Save", icon=":material/bookmark:", on_click=save)

with console:
    if asked or opened is not None:
        state.sql_result = None
        with show_errors(), st.spinner("Running the query"):
            state.sql_result = run_query(database(), state.sql_text, rows, seconds, total_memory())
    if result := state.get("sql_result"):
        show_answer(result)
        if not result.table.num_rows and not database().rows("SELECT 1 FROM runs LIMIT 1"):
            label = "No run is stored yet. Run an experiment"
            st.page_link(page_file("experiment"), label=label, icon=":material/science:")

with reference:
    show_schema(database())
