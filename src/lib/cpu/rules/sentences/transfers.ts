export const TRANSFER_SENTENCES = {
  'target-not-null': {
    title: 'The selector is not null',
    failure: 'The selector is null',
    sentence: 'A far jump or call cannot go to a null selector.',
  },
  'target-type': {
    title: 'The target can be entered',
    failure: 'The target is not code, a call gate, a task gate or a TSS',
    sentence: 'A far jump or call must name a code segment, a call gate, a task gate or a TSS.',
  },
  'code-dpl': {
    title: 'The code belongs to this ring',
    failure: 'The code belongs to another ring',
    sentence: 'Without a gate, nonconforming code can be entered only when its DPL equals the CPL.',
  },
  'code-rpl': {
    title: 'The RPL does not forbid it',
    failure: 'The RPL is above the CPL',
    sentence: 'Nonconforming code can be entered only with an RPL that is not above the CPL.',
  },
  'conforming-privilege': {
    title: 'The conforming code is not in an outer ring',
    failure: 'The conforming code is in an outer ring',
    sentence:
      'Conforming code can be entered only when its DPL is not above the CPL, which stays as it is.',
  },
  'code-present': {
    title: 'The code is present',
    failure: 'The code is not present',
    sentence: 'A code segment can be entered only when its descriptor has P = 1.',
  },
  'entry-point-in-limit': {
    title: 'The offset is inside the code',
    failure: 'The offset is not inside the code',
    sentence: 'The new EIP must lie within the limit of the new code segment.',
  },
  'real-entry-point-in-limit': {
    title: 'The offset is inside the code',
    failure: 'The offset is not inside the code',
    sentence:
      'In real and virtual-8086 mode the new EIP must lie within the limit that CS has cached.',
  },
  'gate-privilege': {
    title: 'The gate is within reach',
    failure: 'The gate is too privileged',
    sentence:
      'A call gate or task gate can be used only when neither the CPL nor the RPL is above its DPL.',
  },
  'gate-present': {
    title: 'The gate is present',
    failure: 'The gate is not present',
    sentence: 'A call gate or task gate can be used only when it has P = 1.',
  },
  'gate-code-not-null': {
    title: "The gate's selector is not null",
    failure: "The gate's selector is null",
    sentence: 'A gate cannot lead to a null selector.',
  },
  'gate-code-type': {
    title: 'The gate leads to code',
    failure: 'The gate does not lead to code',
    sentence: 'The selector in a call, interrupt or trap gate must name a code segment.',
  },
  'gate-code-privilege': {
    title: 'The gate does not lead outward',
    failure: 'The gate leads to an outer ring',
    sentence: 'A gate can lead only to code whose DPL is not above the CPL.',
  },
  'gate-jump-level': {
    title: 'The jump stays in its ring',
    failure: 'The jump leads to another ring',
    sentence:
      'JMP never changes the CPL, so through a gate it needs nonconforming code whose DPL equals the CPL.',
  },
  'inner-stack-in-tss': {
    title: 'The TSS holds a stack for the ring',
    failure: 'The TSS is too short to hold a stack for the ring',
    sentence: 'The SS and ESP for the inner ring must lie within the limit of the current TSS.',
  },
  'tss-selector-has-ldt': {
    title: 'There is an LDT',
    failure: 'There is no LDT',
    sentence: 'A selector read from a TSS may have TI = 1 only when the task has an LDT.',
  },
  'tss-selector-in-table': {
    title: 'The descriptor is inside its table',
    failure: 'The descriptor is not inside its table',
    sentence: 'A selector read from a TSS must name a descriptor within the limit of its table.',
  },
  'inner-stack-not-null': {
    title: "The inner stack's selector is not null",
    failure: "The inner stack's selector is null",
    sentence:
      'Entering an inner ring needs a stack, so the SS that the TSS gives for it cannot be null.',
  },
  'inner-stack-rpl': {
    title: "The inner stack's RPL is the new CPL",
    failure: "The inner stack's RPL is not the new CPL",
    sentence: 'The RPL of the SS that the TSS gives for a ring must be that ring.',
  },
  'inner-stack-dpl': {
    title: 'The inner stack belongs to the new ring',
    failure: 'The inner stack does not belong to the new ring',
    sentence: 'The DPL of the stack that the TSS gives for a ring must be that ring.',
  },
  'inner-stack-type': {
    title: 'The inner stack is writable data',
    failure: 'The inner stack is not writable data',
    sentence: 'The stack that the TSS gives for a ring must be a writable data segment.',
  },
  'return-code-not-null': {
    title: 'The saved CS is not null',
    failure: 'The saved CS is null',
    sentence: 'RETF and IRET cannot return to a null selector.',
  },
  'return-code-type': {
    title: 'The saved CS names code',
    failure: 'The saved CS does not name code',
    sentence: 'The CS that RETF or IRET finds on the stack must name a code segment.',
  },
  'return-privilege': {
    title: 'The return does not go inward',
    failure: 'The return leads to an inner ring',
    sentence: 'The RPL of the saved CS becomes the CPL, and a return may not make it lower.',
  },
  'return-code-dpl': {
    title: 'The code belongs to the ring returned to',
    failure: "The code's DPL is not the RPL of the saved CS",
    sentence: 'A return to nonconforming code needs a DPL equal to the RPL of the saved CS.',
  },
  'return-conforming-privilege': {
    title: 'The conforming code is not in an outer ring',
    failure: "The conforming code's DPL is above the RPL of the saved CS",
    sentence: 'A return to conforming code needs a DPL that is not above the RPL of the saved CS.',
  },
  'return-stack-not-null': {
    title: 'The saved SS is not null',
    failure: 'The saved SS is null',
    sentence: 'A return to an outer ring pops a stack selector, which cannot be null.',
  },
  'return-stack-rpl': {
    title: 'The saved SS has the new CPL as its RPL',
    failure: 'The saved SS does not have the new CPL as its RPL',
    sentence: 'On a return to an outer ring, the saved SS must have the same RPL as the saved CS.',
  },
  'return-stack-type': {
    title: 'The outer stack is writable data',
    failure: 'The outer stack is not writable data',
    sentence: 'On a return to an outer ring, the saved SS must name a writable data segment.',
  },
  'return-stack-dpl': {
    title: 'The outer stack belongs to the ring returned to',
    failure: 'The outer stack does not belong to the new ring',
    sentence:
      'On a return to an outer ring, the DPL of the stack must equal the RPL of the saved CS.',
  },
  'return-stack-present': {
    title: 'The outer stack is present',
    failure: 'The outer stack is not present',
    sentence: 'RETF to an outer ring needs a stack whose descriptor has P = 1.',
  },
  'iret-stack-present': {
    title: 'The outer stack is present',
    failure: 'The outer stack is not present',
    sentence: 'IRET to an outer ring needs a stack whose descriptor has P = 1.',
  },
  'return-keeps-segment': {
    title: 'The outer ring may keep the segment',
    failure: 'The outer ring may not keep the segment',
    sentence:
      'A return to an outer ring nulls DS, ES, FS or GS if it holds a segment whose DPL is below the new CPL.',
  },
};
