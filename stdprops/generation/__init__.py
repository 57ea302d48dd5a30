"""Small fits of a fluid's properties, as code for controllers, PLCs and spreadsheets."""
