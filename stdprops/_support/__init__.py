"""Files, locks, data files, units, spreadsheets and starting a program."""
