"""What must hold after every move. Read invariants.py first."""
