"""A library opened for questions. Nothing above this layer reaches an engine in any other way."""
