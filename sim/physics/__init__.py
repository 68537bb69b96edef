"""The live state, and the step that moves it."""
