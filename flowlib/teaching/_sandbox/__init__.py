"""Running a submission in two processes that share nothing but plain data.

The student's process runs their cells and never sees a hidden test. The marker's process runs the
locked cells and tests, and asks the student's process for variables as it needs them.
"""
