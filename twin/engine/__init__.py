"""The process image, the scan, and the commands that are applied between scans."""
