"""From a file's bytes to lines, rows and elements, and string work on what they hold."""
