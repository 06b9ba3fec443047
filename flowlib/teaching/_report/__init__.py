"""`flowlib report`: one page on how the class did, and what to teach again."""

from flowlib.teaching._report.page import write_report

__all__ = ["write_report"]
