"""The depth of water at any place, worked out from depth areas, soundings, contours and surveys."""
