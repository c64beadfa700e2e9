"""What the PubMed and Ovid syntaxes share: lines, a tree of parts, and its rules."""
