export const FPU_SENTENCES = {
  'fpu-not-emulated': {
    title: 'The x87 is not being emulated',
    failure: 'CR0.EM is set',
    sentence:
      'While CR0.EM is set, every x87 instruction faults so that software can stand in for it.',
  },
  'mmx-not-emulated': {
    title: 'MMX is available',
    failure: 'MMX is not available',
    sentence: 'While CR0.EM is set, MMX instructions count as undefined.',
  },
  'fpu-task-not-switched': {
    title: 'The x87 registers belong to this task',
    failure: 'The x87 registers may belong to another task',
    sentence:
      'While CR0.TS is set, an x87 or MMX instruction faults so that the kernel can swap in the registers of this task.',
  },
  'wait-task-not-switched': {
    title: 'WAIT may look at the x87',
    failure: 'CR0.MP is set as well as CR0.TS',
    sentence: 'WAIT faults after a task switch only if CR0.MP is set as well as CR0.TS.',
  },
  'fpu-no-error-pending': {
    title: 'No x87 error is pending',
    failure: 'An x87 error is pending',
    sentence:
      'An unmasked x87 exception is reported by the next x87, MMX or WAIT instruction, not by the one that caused it.',
  },
};
