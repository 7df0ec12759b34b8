"""The account of one solution, model or bound set."""
