title: Real mode
summary: How every PC starts, and why a machine with no walls cannot run two programs safely.
