"""Current awareness: profiles, notices, their delivery and feedback on them."""
