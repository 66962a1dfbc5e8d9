"""The built-in twins. Each module here is found by itself: a new model is one new file."""
