title: Paging
summary: A second translation, which gives each program a memory of its own, 4 KB at a time.
