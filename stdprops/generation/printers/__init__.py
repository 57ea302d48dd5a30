"""One small printer for each language."""
