"""What is certified or compared: a backend, a function, a command or a shared library."""
