"""Everything that runs stdprops beside other software."""
