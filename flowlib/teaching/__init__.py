"""Grading, LMS files, reports and publishing. Users reach these through the `flowlib` command."""
