"""The doors: `Catalogue`, and what the web may call."""
