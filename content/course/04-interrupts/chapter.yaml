title: Interrupts
summary: What the processor does when a program asks for help, goes wrong or is interrupted.
