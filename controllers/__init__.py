"""Control blocks: the loop, control laws, signal blocks and tuning rules. No I/O, no clock."""
