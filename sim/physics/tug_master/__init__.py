"""The automatic master of a tug, who carries out the pilot's orders with her two drives."""
