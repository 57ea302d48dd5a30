"""Programs written for CoolProp, run on it and on stdprops."""
