export const SYSTEM_SENTENCES = {
  'cli-sti-privilege': {
    title: 'This ring may change IF',
    failure: 'This ring may not change IF',
    sentence: 'CLI and STI need a CPL that is not above the IOPL.',
  },
  'flags-change-if': {
    title: 'This ring may change IF',
    failure: 'This ring may not change IF',
    sentence: 'POPF and IRET silently leave IF as it is when the CPL is above the IOPL.',
  },
  'flags-change-iopl': {
    title: 'This ring may change IOPL',
    failure: 'This ring may not change IOPL',
    sentence: 'POPF and IRET silently leave IOPL as it is outside ring 0.',
  },
  'iret-enters-v86': {
    title: 'This ring may set VM',
    failure: 'This ring may not set VM',
    sentence:
      'IRET enters virtual-8086 mode only from ring 0, and elsewhere ignores the saved VM flag.',
  },
  'v86-iopl': {
    title: 'IOPL is 3',
    failure: 'IOPL is not 3',
    sentence:
      'In virtual-8086 mode CLI, STI, PUSHF, POPF, INT n and IRET need IOPL 3, unless VME gives them a virtual form.',
  },
  'virtual-interrupt-pending': {
    title: 'No virtual interrupt is waiting',
    failure: 'A virtual interrupt is waiting',
    sentence:
      'Under VME or PVI, VIF may not be set while VIP is: the monitor must deliver its interrupt first.',
  },
  'vme-trap-flag': {
    title: 'The new flags leave TF clear',
    failure: 'The new flags set TF',
    sentence: 'Under VME with IOPL below 3, POPF and IRET may not set TF.',
  },
  'io-privilege': {
    title: 'This ring may use every port',
    failure: 'The CPL is above the IOPL',
    sentence: 'Code whose CPL is above the IOPL may use only the ports that the I/O bitmap allows.',
  },
  'io-tss-type': {
    title: 'The TSS can hold a bitmap',
    failure: 'The TSS cannot hold a bitmap',
    sentence: 'Only a 32-bit TSS has an I/O bitmap, so with a 16-bit one no port is allowed.',
  },
  'io-map-base-in-tss': {
    title: 'The TSS holds a map base',
    failure: 'The TSS is too short to hold a map base',
    sentence: 'The I/O map base, at offset 66h, must lie within the limit of the TSS.',
  },
  'io-bitmap-in-tss': {
    title: "The port's bit is inside the TSS",
    failure: 'The read of the bitmap goes past the limit of the TSS',
    sentence:
      'The processor reads two bytes of the I/O bitmap, and both must lie within the limit of the TSS.',
  },
  'io-bitmap': {
    title: 'The bitmap allows the port',
    failure: 'The bitmap does not allow the access',
    sentence: 'Every port that an access touches needs a 0 in the I/O bitmap.',
  },
  'redirection-bitmap-in-tss': {
    title: "The vector's bit is inside the TSS",
    failure: "The vector's bit is not inside the TSS",
    sentence:
      "Under VME, the vector's byte of the redirection bitmap must lie within the limit of the TSS.",
  },
  'privileged-instruction': {
    title: 'The code is in ring 0',
    failure: 'The code is not in ring 0',
    sentence: 'This instruction is privileged: only ring 0 may use it.',
  },
  'needs-protected-mode': {
    title: 'Protected mode is on',
    failure: 'Protected mode is off',
    sentence: 'This instruction works on selectors, and does not exist in real mode.',
  },
  'not-in-v86': {
    title: 'This is not virtual-8086 mode',
    failure: 'This is virtual-8086 mode',
    sentence: 'This instruction works on selectors, and does not exist in virtual-8086 mode.',
  },
  'cr0-paging-needs-pe': {
    title: 'Paging comes with protection',
    failure: 'PG is set without PE',
    sentence: 'CR0.PG may be set only together with PE.',
  },
  'cr0-cache-mode': {
    title: 'The cache mode exists',
    failure: 'The cache mode does not exist',
    sentence: 'CR0.NW may be set only together with CD.',
  },
  'cr4-reserved': {
    title: 'No reserved bit is set',
    failure: 'A reserved bit is set',
    sentence: 'Only the bits of CR4 that this processor defines may be set.',
  },
  'rdtsc-privilege': {
    title: 'The code is in ring 0',
    failure: 'The code is not in ring 0',
    sentence: 'While CR4.TSD is set, only ring 0 may use RDTSC.',
  },
  'rdpmc-privilege': {
    title: 'The code is in ring 0',
    failure: 'The code is not in ring 0',
    sentence: 'Unless CR4.PCE is set, only ring 0 may use RDPMC.',
  },
  'rdpmc-counter': {
    title: 'The counter exists',
    failure: 'The counter does not exist',
    sentence: 'RDPMC can read only counters 0 and 1.',
  },
  'msr-exists': {
    question: 'Does {left} name a model-specific register?',
    title: 'The register exists',
    failure: 'The register does not exist',
    sentence:
      'RDMSR and WRMSR need the number of a model-specific register that this processor has.',
  },
  'msr-reserved': {
    title: 'No reserved bit is set',
    failure: 'A reserved bit is set',
    sentence: 'WRMSR may not set a reserved bit.',
  },
  'sysenter-protected-mode': {
    title: 'Protected mode is on',
    failure: 'Protected mode is off',
    sentence: 'SYSENTER and SYSEXIT do not work in real mode.',
  },
  'sysenter-selector': {
    title: 'SYSENTER_CS is set up',
    failure: 'SYSENTER_CS is null',
    sentence: 'SYSENTER and SYSEXIT need a selector that is not null in MSR 174h.',
  },
  'rsm-in-smm': {
    question: 'Is the processor in system management mode?',
    title: 'This is system management mode',
    failure: 'This is not system management mode',
    sentence: 'RSM exists only in system management mode.',
  },
  alignment: {
    title: 'The address is aligned',
    failure: 'The address is not aligned',
    sentence: 'While CR0.AM and EFLAGS.AC are set, ring 3 must align each operand to its size.',
  },
  'debug-register-alias': {
    title: 'DR4 and DR5 are aliases',
    failure: 'DR4 and DR5 are reserved',
    sentence: 'DR4 and DR5 stand for DR6 and DR7 only while CR4.DE is clear.',
  },
  'general-detect': {
    title: 'The debug registers are not guarded',
    failure: 'The debug registers are guarded',
    sentence: 'While DR7.GD is set, a move to or from a debug register raises #DB first.',
  },
  'instruction-breakpoint': {
    question: 'Is the {left} away from the breakpoint in {right}?',
    title: 'There is no breakpoint here',
    failure: 'There is a breakpoint here',
    sentence:
      'An instruction whose linear address is in an enabled debug register raises #DB before it runs, unless RF is set.',
  },
  'data-breakpoint': {
    question: 'Did the instruction keep clear of the address in {left}?',
    title: 'No watched address was touched',
    failure: 'A watched address was touched',
    sentence:
      'An access to memory or a port that an enabled debug register watches raises #DB after the instruction.',
  },
  'single-step': {
    title: 'Single step is off',
    failure: 'Single step was on',
    sentence: 'An instruction that begins with TF set raises #DB when it ends.',
  },
  'task-trap': {
    title: 'The task has no trap bit',
    failure: 'The task has its trap bit set',
    sentence: 'A switch to a task whose TSS has T set raises #DB before its first instruction.',
  },
};
