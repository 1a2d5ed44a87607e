"""Objects, rules and policy, without XML or I/O."""
