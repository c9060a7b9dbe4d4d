"""The application: experiments, studies, investigations, and the commands and pages that drive them."""

__version__ = "0.2.0"
