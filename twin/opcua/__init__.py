"""The OPC UA server: a view on the process image, on asyncua's secure channel and codecs."""
