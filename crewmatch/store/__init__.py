"""Saved depots. Internal, but the stored format is a promise: see docs/architecture.md."""
