"""`nucleon` and `baryons`, which need no catalogue."""
