export const TASK_SENTENCES = {
  'tss-privilege': {
    title: 'The task is within reach',
    failure: 'The task is too privileged',
    sentence:
      'A jump or call can name a TSS only when neither the CPL nor the RPL is above its DPL.',
  },
  'link-in-gdt': {
    title: 'The link names the GDT',
    failure: 'The link does not name the GDT',
    sentence:
      'IRET with NT set returns to the task in the link field, whose selector needs TI = 0.',
  },
  'link-type': {
    title: 'The link names a busy task',
    failure: 'The link does not name a busy task',
    sentence: 'IRET with NT set returns to the task in the link field, which must be a busy TSS.',
  },
  'tss-limit': {
    title: 'The new TSS is long enough',
    failure: 'The new TSS is too short',
    sentence:
      'A task switch needs a limit of at least 67h for a 32-bit TSS, or 2Bh for a 16-bit one.',
  },
  'old-tss-limit': {
    title: 'The old TSS has room',
    failure: 'The old TSS is too short',
    sentence: 'The registers of the task that is left must fit within the limit of its TSS.',
  },
  'task-ldt-in-gdt': {
    title: "The task's LDT is in the GDT",
    failure: "The task's LDT is not in the GDT",
    sentence: 'The LDT selector in the new TSS needs TI = 0.',
  },
  'task-ldt-type': {
    title: "The task's LDT is an LDT",
    failure: "The task's LDT selector does not name an LDT",
    sentence: 'The LDT selector in the new TSS must be null or name an LDT descriptor.',
  },
  'task-ldt-present': {
    title: "The task's LDT is present",
    failure: "The task's LDT is not present",
    sentence: "The descriptor of the new task's LDT must have P = 1.",
  },
  'task-stack-not-null': {
    title: "The task's SS is not null",
    failure: "The task's SS is null",
    sentence: 'The SS in the new TSS cannot be null.',
  },
  'task-stack-type': {
    title: "The task's stack is writable data",
    failure: "The task's stack is not writable data",
    sentence: 'The SS in the new TSS must name a writable data segment.',
  },
  'task-stack-dpl': {
    title: "The task's stack belongs to its ring",
    failure: "The task's stack belongs to another ring",
    sentence: "The DPL of the new task's stack must equal the RPL of its CS.",
  },
  'task-stack-rpl': {
    title: "The task's SS has its CPL as RPL",
    failure: "The task's SS does not have its CPL as RPL",
    sentence: 'The SS in the new TSS must have the same RPL as its CS.',
  },
  'task-data-type': {
    title: "The task's data is readable",
    failure: "The task's data is not a readable segment",
    sentence: 'DS, ES, FS and GS in the new TSS must be null, or name data or readable code.',
  },
  'task-data-privilege': {
    title: "The task's data is within its reach",
    failure: "The task's data is too privileged",
    sentence:
      "A data segment in the new TSS needs a DPL that neither its RPL nor the task's CPL is above.",
  },
  'task-code-not-null': {
    title: "The task's CS is not null",
    failure: "The task's CS is null",
    sentence: 'The CS in the new TSS cannot be null.',
  },
  'task-code-type': {
    title: "The task's CS names code",
    failure: "The task's CS does not name code",
    sentence: 'The CS in the new TSS must name a code segment.',
  },
  'task-code-dpl': {
    title: "The task's code belongs to its ring",
    failure: "The task's code belongs to another ring",
    sentence: "The DPL of the new task's nonconforming code must equal the RPL of its CS.",
  },
  'task-conforming-privilege': {
    title: "The task's conforming code is not in an outer ring",
    failure: "The task's conforming code is in an outer ring",
    sentence: "The DPL of the new task's conforming code cannot be above the RPL of its CS.",
  },
};
