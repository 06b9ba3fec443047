"""A late penalty by the day, as a plugin for nbgrader. In nbgrader_config.py:

c.AssignLatePenalties.plugin_class = "flowlib.teaching.late.DailyPenalty"
c.DailyPenalty.percent_per_day = 10
c.DailyPenalty.grace_minutes = 15
"""

import math

from nbgrader.plugins import BasePlugin
from traitlets import Float

__all__ = ["DailyPenalty"]

_DAY = 24 * 60 * 60


class DailyPenalty(BasePlugin):
    """Take a share of the mark earned for each day, or part of a day, after the grace period ends."""

    percent_per_day = Float(10, min=0, max=100, help="Per cent of the mark lost each day.").tag(config=True)
    grace_minutes = Float(15, min=0, help="Minutes after the due date that cost nothing.").tag(config=True)
    max_percent = Float(100, min=0, max=100, help="The most that lateness can cost.").tag(config=True)

    def late_submission_penalty(self, student_id: str, score: float, total_seconds_late: float) -> float:
        """The marks to take off `score`.

        >>> DailyPenalty().late_submission_penalty("007", 8, 30 * 3600)
        1.6
        """
        days = max(0, math.ceil((total_seconds_late - 60 * self.grace_minutes) / _DAY))
        return score * min(days * self.percent_per_day, self.max_percent) / 100
