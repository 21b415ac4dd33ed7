title: Segments
summary: Selectors, descriptors and the tables that hold them, and the way into protected mode and back.
