title: Virtual 8086
summary: Running real-mode programs in ring 3, under a monitor that stands in for the PC.
