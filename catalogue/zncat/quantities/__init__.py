"""The shared vocabulary: units, the grammar, conditions and columns."""
