"""A scenario file as the editor works on it: its text, its forms and figures, and saving it."""
