"""From exact facts, assumptions and bounds to predictions and verdicts, with no database."""
