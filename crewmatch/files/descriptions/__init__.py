"""The only step that guesses: each sheet gets a `Description`. Start at `guessing.py`."""
