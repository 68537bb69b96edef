"""What the commands share: options, the console, pages and plots."""
