"""Draws the board on the Teams page: cards to move people on, and the bar of actions under them."""
