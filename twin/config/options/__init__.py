"""Keys that any kind of tag may have.

Each module is named for its key, and has `apply(builder, tag, entry)`, which runs once all tags are connected. With
`ALWAYS = True` it runs for every tag, with an entry of None where the key is absent.
"""
