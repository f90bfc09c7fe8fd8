"""The Staff page: the table of people, and taking in a staff list."""
