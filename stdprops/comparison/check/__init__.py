"""Checking a running program: it gets CoolProp's answers, and each call is solved here as well."""
