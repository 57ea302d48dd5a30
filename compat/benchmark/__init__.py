"""Our time and memory beside CoolProp's, in one run on one core. It needs Linux."""
