"""A small OPC UA client for the command line. It works with any server."""
