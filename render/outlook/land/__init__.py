"""What there is to see on land, built once from the harbour's features."""
