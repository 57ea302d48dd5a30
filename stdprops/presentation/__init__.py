"""Properties as people read them: one state, tables and diagrams, in their own units."""
