"""`reproduce`: the source papers' numbers, recomputed."""
