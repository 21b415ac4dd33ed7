title: Tasks
summary: Saving one program whole and resuming another, by hardware and by a scheduler.
