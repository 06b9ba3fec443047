"""nbgrader in a student's server: where homework is fetched from, and whose name it is handed in under."""

import os

c = get_config()  # noqa: F821

c.Exchange.root = os.environ["FLOWLIB_EXCHANGE"]
c.CourseDirectory.course_id = "fluid-flow"
c.CourseDirectory.student_id = os.environ["JUPYTERHUB_USER"]
