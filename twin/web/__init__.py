"""The HTTP side: /ready, /metrics and the operator page."""
