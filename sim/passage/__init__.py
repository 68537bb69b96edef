"""A route as one ship would sail it: where her wheel goes over, and what is in her way."""
