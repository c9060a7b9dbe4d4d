"""A query's result: its rows, a chart of them, and downloads."""

import pandas as pd
import pyarrow as pa
import streamlit as st

from sourceloc import exports
from sourceloc.charts.query_chart import KINDS, result_chart
from sourceloc.pages.widgets.figure import show_chart
from sourceloc.pages.widgets.text import show_errors
from storage.console.user_query import QueryResult

_MOST_POINTS, _MOST_LABELS, _MOST_SERIES = 5_000, 50, 20
# Columns that say what a line is, in the queries behind other pages' charts.
_SERIES_NAMES = ("series", "method", "label")


def show_answer(result: QueryResult) -> None:
    table = result.table
    if result.cut_off_notice:
        st.warning(f"{result.cut_off_notice} So are the chart and the downloads. Raise it under Limits.")
    else:
        st.caption(f"{table.num_rows:,} row{'' if table.num_rows == 1 else 's'}")
    if not table.num_rows:
        return
    with show_errors():
        data = _frame(table)
        rows_tab, chart_tab = st.tabs(["Table", "Chart"])
        rows_tab.dataframe(data, hide_index=True, placeholder="NULL")
        with chart_tab:
            _chart(data)
        with st.container(horizontal=True):
            for name, form in (("CSV", "csv"), ("Parquet", "parquet")):
                st.download_button(
                    f"Download {name}",
                    lambda form=form: exports.FORMATS[form](table),  # type: ignore[misc]
                    file_name=f"result.{form}",
                    on_click="ignore",
                    icon=":material/download:",
                )


def _frame(table: pa.Table) -> pd.DataFrame:
    """Columns that the page's table cannot show as they are (lists, intervals, ...) become text."""
    columns = {}
    for name, column in zip(table.column_names, table.columns, strict=True):
        kind = column.type
        if pa.types.is_integer(kind):
            columns[name] = column.to_pandas(types_mapper=pd.ArrowDtype)
        elif pa.types.is_decimal(kind):
            columns[name] = column.cast(pa.float64(), safe=False).to_pandas()
        elif pa.types.is_floating(kind) or pa.types.is_timestamp(kind) or pa.types.is_string(kind):
            columns[name] = column.to_pandas()
        elif pa.types.is_date(kind):
            columns[name] = column.to_pandas(date_as_object=False)
        else:
            cells = exports.rows(table.select([name]))
            columns[name] = pd.Series(
                [None if cell is None else exports.cell_text(cell) for (cell,) in cells]
            )
    return pd.DataFrame(columns)


def _chart(data: pd.DataFrame) -> None:
    columns = list(data.columns)
    numbers = [name for name in columns if pd.api.types.is_numeric_dtype(data[name])]
    if not numbers:
        st.info("A chart needs a column of numbers, and this result has none.")
        return
    few = [None, *(name for name in columns if data[name].nunique() <= _MOST_SERIES)]
    named = next((name for name in _SERIES_NAMES if name in few and name != columns[0]), None)
    first_kind = "bars" if columns[0] not in numbers else "lines" if named else "points"
    # New columns get new widgets, which start again from these guesses.
    key = f"sql_chart_{hash(tuple(columns))}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.selectbox("Draw", KINDS, KINDS.index(first_kind), key=f"{key}_kind", width=120)
        y = st.selectbox("Values", numbers, len(numbers) - 1, key=f"{key}_y", width=200)
        x = st.selectbox("Against", columns, key=f"{key}_x", width=200)
        series = st.selectbox(
            "Colour", few, few.index(named), lambda name: name or "(none)", key=f"{key}_series", width=200
        )
        log = st.checkbox("Log scale", key=f"{key}_log")
    labelled = x not in numbers and not pd.api.types.is_datetime64_any_dtype(data[x])
    shown = data.head(_MOST_POINTS)
    if labelled:
        shown = shown[shown[x].isin(shown[x].drop_duplicates().head(_MOST_LABELS))]
    caption = f"The chart shows {len(shown):,} of the {len(data):,} rows." if len(shown) < len(data) else None
    chart = result_chart(shown, kind=kind, x=x, y=y, series=series, log_y=log, title=f"{y} against {x}")
    show_chart(chart, key=key, caption=caption)
