"""Releasing homework, and turning submissions into marks and feedback."""
