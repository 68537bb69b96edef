"""One sailing of a scenario: running it, serving it, and taking it over from a recording."""
