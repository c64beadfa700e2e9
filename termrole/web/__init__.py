"""The workbench: pages, rendered on the server, over the same API as the commands."""
