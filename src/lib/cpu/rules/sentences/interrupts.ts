export const INTERRUPT_SENTENCES = {
  'real-vector-in-table': {
    title: 'The vector is inside the table',
    failure: 'The vector is not inside the table',
    sentence: 'In real mode, all four bytes of a vector must lie within the limit in IDTR.',
  },
  'vector-in-idt': {
    title: 'The gate is inside the IDT',
    failure: 'The gate is not inside the IDT',
    sentence: "All eight bytes of a vector's gate must lie within the limit of the IDT.",
  },
  'idt-gate-type': {
    title: 'The IDT entry is a gate',
    failure: 'The IDT entry is not an interrupt, trap or task gate',
    sentence: 'An entry of the IDT must be an interrupt gate, a trap gate or a task gate.',
  },
  'idt-gate-privilege': {
    title: 'The gate is within reach',
    failure: 'The gate is too privileged',
    sentence: 'INT n, INT3 and INTO can use a gate only when the CPL is not above its DPL.',
  },
  'idt-gate-present': {
    title: 'The gate is present',
    failure: 'The gate is not present',
    sentence: 'A gate of the IDT can be used only when it has P = 1.',
  },
  'v86-handler-type': {
    title: 'The handler is nonconforming',
    failure: 'The handler is conforming',
    sentence:
      'An interrupt must take virtual-8086 code into ring 0, which a conforming handler would not do.',
  },
  'v86-handler-ring': {
    title: 'The handler is in ring 0',
    failure: 'The handler is not in ring 0',
    sentence: 'An interrupt in virtual-8086 mode needs a handler whose DPL is 0.',
  },
  'into-overflow': {
    title: 'There was no overflow',
    failure: 'The overflow flag is set',
    sentence: 'INTO raises #OF when the overflow flag is set.',
  },
  'breakpoint-instruction': {
    question: 'Is {left} anything but INT3?',
    title: 'The instruction is not INT3',
    failure: 'The instruction is INT3',
    sentence: 'INT3 always raises #BP.',
  },
  'debug-instruction': {
    question: 'Is {left} anything but INT1?',
    title: 'The instruction is not INT1',
    failure: 'The instruction is INT1',
    sentence: 'INT1 always raises #DB.',
  },
  'double-fault': {
    question: 'Is {right} more serious than {left}, which was being delivered?',
    title: 'The second exception can be delivered',
    failure: 'The second exception cannot be delivered',
    sentence:
      'A contributory exception while one such or a page fault is being delivered, or a page fault while a page fault is, makes a double fault.',
  },
};
