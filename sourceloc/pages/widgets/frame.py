"""What surrounds every page: the name in the bar, the tab's title, and the margins."""

import streamlit as st

_RINGS = (
    '<circle cx="16" cy="16" r="13" fill="none" stroke="#1F7FCC" stroke-width="2" opacity=".45"/>'
    '<circle cx="16" cy="16" r="8" fill="none" stroke="#1F7FCC" stroke-width="2.5"/>'
    '<circle cx="16" cy="16" r="3.5" fill="#D55E00"/>'
)
_NAME = (
    '<text x="36" y="22.5" textLength="88" font-family="system-ui, sans-serif" font-size="18" '
    'font-weight="700" fill="#1F7FCC">sourceloc</text>'
)
# Streamlit's own margins would push the first chart off a laptop's screen.
_STYLE = """<style>
[data-testid=stMainBlockContainer] { max-width: 90rem; padding-top: 4rem; padding-bottom: 3rem; }
[data-testid=stMainBlockContainer] h1 { font-size: 2rem; padding: 0.5rem 0; }
[data-testid=stCaptionContainer] { opacity: 0.75; }
.st-key-details [role=tabpanel] > * > * > * > [data-testid=stColumn] { min-width: min(100%, 26rem); }
</style>"""


def draw_frame(title: str) -> None:
    st.set_page_config(page_title=f"{title} · sourceloc", page_icon=_picture(_RINGS, 32), layout="wide")
    st.logo(_picture(_RINGS + _NAME, 132), size="large")
    st.html(_STYLE)


def _picture(shapes: str, width: int) -> str:
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="32">{shapes}</svg>'
