"""The parts of each page, a module for each tab or section. Pages only arrange them."""
