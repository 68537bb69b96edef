"""What everything else stands on: units, errors, and the way into the compiler."""
