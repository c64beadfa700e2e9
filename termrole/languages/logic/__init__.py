"""Questions in logic, which are rules already."""
