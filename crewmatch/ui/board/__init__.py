"""The board on the Teams page: cards to move people on, the picked person's panel, and the draft."""
