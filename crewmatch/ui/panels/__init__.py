"""The parts of each page, a module for each job. Pages only arrange them."""
