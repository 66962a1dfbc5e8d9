"""The fault campaign of docs/fault-campaign.md. It imports no product code, so it can judge any checkout."""
