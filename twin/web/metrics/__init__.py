"""Prometheus metrics, worked out from the process image when they are scraped."""
