"""What a person decides, the same from the command line, the API and the portal."""
