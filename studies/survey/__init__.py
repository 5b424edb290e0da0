"""Derives VM0039's benchmarks again from a survey of hot mix plants."""
