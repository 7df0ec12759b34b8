"""Everything that writes a catalogue: builds, refreshes and upkeep."""
