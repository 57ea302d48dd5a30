"""The engine behind every backend whose fluids are definition files."""
