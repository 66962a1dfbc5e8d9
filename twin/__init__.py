"""LoopTwin: a small DCS with the plant inside."""
