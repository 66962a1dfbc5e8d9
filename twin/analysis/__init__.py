"""From plant data to a model, a tuning and a diagnosis. Import what you need from the modules: they are heavy."""
