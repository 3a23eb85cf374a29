"""Seeded random arches, each solved and checked: `make random-arches`."""
