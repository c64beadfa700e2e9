"""A job's tape passes, as a run book for a machine's operator."""
