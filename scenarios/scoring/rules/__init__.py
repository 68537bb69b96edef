"""Rules of seamanship that any scenario can set. Each says beforehand what it asks, and afterwards what was wrong."""
