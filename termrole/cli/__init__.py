"""The `termrole` command: a thin skin on `termrole.Library`."""
