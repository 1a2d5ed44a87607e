"""What an operator's file adds to a profile's dialect. Read dialect.py first."""
