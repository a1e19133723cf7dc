"""From frames as a receiver gives them to words and messages, with a note if they are misread."""
