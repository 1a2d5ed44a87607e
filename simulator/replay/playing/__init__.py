"""What the player needs to put a log's commands to a world. Read stage.py first."""
