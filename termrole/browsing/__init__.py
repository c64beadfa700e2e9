"""What the workbench reads from a library, beyond the public API."""
