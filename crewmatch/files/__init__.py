"""Bytes to cells, cells to a layout, two layouts to a depot. Internal: call `crewmatch.read_depot`."""
