"""Bound files, read and checked."""
