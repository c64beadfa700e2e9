"""Files to facts: termrole's readers. Internal to termrole, and imports nothing from it."""
