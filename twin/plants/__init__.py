"""Process models, valves and sensors. No I/O, no clock."""
