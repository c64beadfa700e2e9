"""What users do with a library, a package each. They may use `search`, but not one another."""
