"""Page navigation. Start it with `sourceloc ui` or `streamlit run streamlit_app.py`."""

import streamlit as st

from sourceloc.pages.server import stay_offline
from sourceloc.pages.widgets.frame import draw_frame
from sourceloc.pages.widgets.navigation import pages
from sourceloc.pages.widgets.text import show_errors

stay_offline()
page = st.navigation(pages(), position="top")
draw_frame(page.title)
with show_errors():
    page.run()
