title: Under the hood
summary: The debug registers, the model-specific registers, and a mode that the kernel cannot see.
