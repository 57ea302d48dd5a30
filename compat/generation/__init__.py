"""Generated code, put through each target's own tools."""
