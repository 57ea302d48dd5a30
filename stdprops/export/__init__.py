"""A pure fluid as a CoolProp fluid file. ``stdprops export`` is the public way in."""
