"""Control laws. Each module here is found by itself: a new law is one new file."""
