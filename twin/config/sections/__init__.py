"""The top-level sections of a plant file.

Each module is named for its key, and has `build(builder, entry)` and an `ORDER`. Lower orders are built first.
`finish(builder)`, if it has one, runs when all are built.
"""
