export const TRANSFER_SENTENCES = {
  'target-not-null': {
    title: 'The selector is not null',
    sentence: 'A far jump or call cannot go to a null selector.',
  },
  'target-type': {
    title: 'The target can be entered',
    sentence: 'A far jump or call must name a code segment, a call gate, a task gate or a TSS.',
  },
  'code-dpl': {
    title: 'The code belongs to this ring',
    sentence: 'Without a gate, nonconforming code can be entered only when its DPL equals the CPL.',
  },
  'code-rpl': {
    title: 'The RPL does not forbid it',
    sentence: 'Nonconforming code can be entered only with an RPL that is not above the CPL.',
  },
  'conforming-privilege': {
    title: 'The conforming code is not in an outer ring',
    sentence:
      'Conforming code can be entered only when its DPL is not above the CPL, which stays as it is.',
  },
  'code-present': {
    title: 'The code is present',
    sentence: 'A code segment can be entered only when its descriptor has P = 1.',
  },
  'entry-point-in-limit': {
    title: 'The offset is inside the code',
    sentence: 'The new EIP must lie within the limit of the new code segment.',
  },
  'real-entry-point-in-limit': {
    title: 'The offset is inside the code',
    sentence:
      'In real and virtual-8086 mode the new EIP must lie within the limit that CS has cached.',
  },
  'gate-privilege': {
    title: 'The gate is within reach',
    sentence:
      'A call gate or task gate can be used only when neither the CPL nor the RPL is above its DPL.',
  },
  'gate-present': {
    title: 'The gate is present',
    sentence: 'A call gate or task gate can be used only when it has P = 1.',
  },
  'gate-code-not-null': {
    title: "The gate's selector is not null",
    sentence: 'A gate cannot lead to a null selector.',
  },
  'gate-code-type': {
    title: 'The gate leads to code',
    sentence: 'The selector in a call, interrupt or trap gate must name a code segment.',
  },
  'gate-code-privilege': {
    title: 'The gate does not lead outward',
    sentence: 'A gate can lead only to code whose DPL is not above the CPL.',
  },
  'gate-jump-level': {
    title: 'The jump stays in its ring',
    sentence:
      'JMP never changes the CPL, so through a gate it needs nonconforming code whose DPL equals the CPL.',
  },
  'inner-stack-in-tss': {
    title: 'The TSS holds a stack for the ring',
    sentence: 'The SS and ESP for the inner ring must lie within the limit of the current TSS.',
  },
  'tss-selector-has-ldt': {
    title: 'There is an LDT',
    sentence: 'A selector read from a TSS may have TI = 1 only when the task has an LDT.',
  },
  'tss-selector-in-table': {
    title: 'The descriptor is inside its table',
    sentence: 'A selector read from a TSS must name a descriptor within the limit of its table.',
  },
  'inner-stack-not-null': {
    title: "The inner stack's selector is not null",
    sentence:
      'Entering an inner ring needs a stack, so the SS that the TSS gives for it cannot be null.',
  },
  'inner-stack-rpl': {
    title: "The inner stack's RPL is the new CPL",
    sentence: 'The RPL of the SS that the TSS gives for a ring must be that ring.',
  },
  'inner-stack-dpl': {
    title: 'The inner stack belongs to the new ring',
    sentence: 'The DPL of the stack that the TSS gives for a ring must be that ring.',
  },
  'inner-stack-type': {
    title: 'The inner stack is writable data',
    sentence: 'The stack that the TSS gives for a ring must be a writable data segment.',
  },
  'return-code-not-null': {
    title: 'The saved CS is not null',
    sentence: 'RETF and IRET cannot return to a null selector.',
  },
  'return-code-type': {
    title: 'The saved CS names code',
    sentence: 'The CS that RETF or IRET finds on the stack must name a code segment.',
  },
  'return-privilege': {
    title: 'The return does not go inward',
    sentence: 'The RPL of the saved CS becomes the CPL, and a return may not make it lower.',
  },
  'return-code-dpl': {
    title: 'The code belongs to the ring returned to',
    sentence: 'A return to nonconforming code needs a DPL equal to the RPL of the saved CS.',
  },
  'return-conforming-privilege': {
    title: 'The conforming code is not in an outer ring',
    sentence: 'A return to conforming code needs a DPL that is not above the RPL of the saved CS.',
  },
  'return-stack-not-null': {
    title: 'The saved SS is not null',
    sentence: 'A return to an outer ring pops a stack selector, which cannot be null.',
  },
  'return-stack-rpl': {
    title: 'The saved SS has the new CPL as its RPL',
    sentence: 'On a return to an outer ring, the saved SS must have the same RPL as the saved CS.',
  },
  'return-stack-type': {
    title: 'The outer stack is writable data',
    sentence: 'On a return to an outer ring, the saved SS must name a writable data segment.',
  },
  'return-stack-dpl': {
    title: 'The outer stack belongs to the ring returned to',
    sentence:
      'On a return to an outer ring, the DPL of the stack must equal the RPL of the saved CS.',
  },
  'return-stack-present': {
    title: 'The outer stack is present',
    sentence: 'RETF to an outer ring needs a stack whose descriptor has P = 1.',
  },
  'iret-stack-present': {
    title: 'The outer stack is present',
    sentence: 'IRET to an outer ring needs a stack whose descriptor has P = 1.',
  },
  'return-keeps-segment': {
    title: 'The outer ring may keep the segment',
    sentence:
      'A return to an outer ring nulls DS, ES, FS or GS if it holds a segment whose DPL is below the new CPL.',
  },
};
