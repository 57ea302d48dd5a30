"""Files, locks, data files, units and starting a program."""
