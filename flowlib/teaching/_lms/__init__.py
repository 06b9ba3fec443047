"""Files to and from a learning management system (LMS): rosters, downloads, due dates and marks."""
