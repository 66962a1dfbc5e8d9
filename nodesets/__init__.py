"""NodeSet2 XML of the OPC UA types that LoopTwin defines."""
