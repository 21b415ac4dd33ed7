export const TASK_SENTENCES = {
  'tss-privilege': {
    title: 'The task is within reach',
    sentence:
      'A jump or call can name a TSS only when neither the CPL nor the RPL is above its DPL.',
  },
  'link-in-gdt': {
    title: 'The link names the GDT',
    sentence:
      'IRET with NT set returns to the task in the link field, whose selector needs TI = 0.',
  },
  'link-type': {
    title: 'The link names a busy task',
    sentence: 'IRET with NT set returns to the task in the link field, which must be a busy TSS.',
  },
  'tss-limit': {
    title: 'The new TSS is long enough',
    sentence:
      'A task switch needs a limit of at least 67h for a 32-bit TSS, or 2Bh for a 16-bit one.',
  },
  'old-tss-limit': {
    title: 'The old TSS has room',
    sentence: 'The registers of the task that is left must fit within the limit of its TSS.',
  },
  'task-ldt-in-gdt': {
    title: "The task's LDT is in the GDT",
    sentence: 'The LDT selector in the new TSS needs TI = 0.',
  },
  'task-ldt-type': {
    title: "The task's LDT is an LDT",
    sentence: 'The LDT selector in the new TSS must be null or name an LDT descriptor.',
  },
  'task-ldt-present': {
    title: "The task's LDT is present",
    sentence: "The descriptor of the new task's LDT must have P = 1.",
  },
  'task-stack-not-null': {
    title: "The task's SS is not null",
    sentence: 'The SS in the new TSS cannot be null.',
  },
  'task-stack-type': {
    title: "The task's stack is writable data",
    sentence: 'The SS in the new TSS must name a writable data segment.',
  },
  'task-stack-dpl': {
    title: "The task's stack belongs to its ring",
    sentence: "The DPL of the new task's stack must equal the RPL of its CS.",
  },
  'task-stack-rpl': {
    title: "The task's SS has its CPL as RPL",
    sentence: 'The SS in the new TSS must have the same RPL as its CS.',
  },
  'task-data-type': {
    title: "The task's data is readable",
    sentence: 'DS, ES, FS and GS in the new TSS must be null, or name data or readable code.',
  },
  'task-data-privilege': {
    title: "The task's data is within its reach",
    sentence:
      "A data segment in the new TSS needs a DPL that neither its RPL nor the task's CPL is above.",
  },
  'task-code-not-null': {
    title: "The task's CS is not null",
    sentence: 'The CS in the new TSS cannot be null.',
  },
  'task-code-type': {
    title: "The task's CS names code",
    sentence: 'The CS in the new TSS must name a code segment.',
  },
  'task-code-dpl': {
    title: "The task's code belongs to its ring",
    sentence: "The DPL of the new task's nonconforming code must equal the RPL of its CS.",
  },
  'task-conforming-privilege': {
    title: "The task's conforming code is not in an outer ring",
    sentence: "The DPL of the new task's conforming code cannot be above the RPL of its CS.",
  },
};
