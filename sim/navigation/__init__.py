"""Routes: their files, their legs on the chart, and a route as one ship would sail it."""
