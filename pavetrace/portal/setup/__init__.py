"""Forms over the project file, which stays the record."""
