"""A method a module, behind one signature. Internal: call `crewmatch.solve`."""
