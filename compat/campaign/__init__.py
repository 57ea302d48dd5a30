"""Seeded round trips: a state gives two inputs, which must give that state back."""
