"""The app, a folder a page. Streamlit runs the folder's `*_page.py` as a script."""
