"""Saving depots, plans and ballots in SQLite. Internal, but its format is a promise: see docs/architecture.md."""
