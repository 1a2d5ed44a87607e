"""Money: what each command costs, and each registrar's balance and statement. Amounts are exact decimals.

Start with till.py, which the rules ask.
"""
