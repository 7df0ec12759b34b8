"""Limits as experiments publish them, made into bound files."""
