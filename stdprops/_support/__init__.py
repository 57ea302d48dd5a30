"""Files, locks, threads, data files and units."""
