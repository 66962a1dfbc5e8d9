"""What is kept under the data folder."""
