"""Draws the Staff page's tabs: the table of people, and the upload of a staff list."""
