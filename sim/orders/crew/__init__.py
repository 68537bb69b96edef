"""Carrying out orders. Each function checks first and acts last, so that a refusal changes nothing."""
