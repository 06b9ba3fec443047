"""Settings for this course folder, read by both `nbgrader` and `flowlib`. See docs/grading.md."""

from pathlib import Path

from flowlib.teaching.grading import configure

c = get_config()  # noqa: F821

configure(c, root=Path(__file__).parent)
c.CourseDirectory.course_id = "fluid-flow"

# What one submission may use. These are the defaults.
# c.Grader.cell_seconds = 30
# c.Grader.notebook_seconds = 120
# c.Grader.memory_mb = 1024
# c.Grader.output_kb = 1024
# c.Grader.file_mb = 20

# Take marks off late work, by the day.
# c.AssignLatePenalties.plugin_class = "flowlib.teaching.late.DailyPenalty"
# c.DailyPenalty.percent_per_day = 10
# c.DailyPenalty.grace_minutes = 15
