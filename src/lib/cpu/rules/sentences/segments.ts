export const SEGMENT_SENTENCES = {
  'selector-has-ldt': {
    title: 'There is an LDT',
    failure: 'There is no LDT',
    sentence: 'A selector with TI = 1 names the LDT, so LDTR must hold one.',
  },
  'selector-in-table': {
    title: 'The descriptor is inside its table',
    failure: 'The descriptor is not inside its table',
    sentence: 'All eight bytes of a descriptor must lie within the limit of its table.',
  },
  'data-type': {
    title: 'The segment is readable',
    failure: 'The descriptor is not a readable segment',
    sentence: 'DS, ES, FS and GS take only a data segment or a readable code segment.',
  },
  'data-privilege': {
    title: 'The data is within reach',
    failure: 'The segment is too privileged',
    sentence:
      'A data segment can be loaded only when neither the CPL nor the RPL is above its DPL.',
  },
  'data-present': {
    title: 'The segment is present',
    failure: 'The segment is not present',
    sentence: 'A segment can be loaded only when its descriptor has P = 1.',
  },
  'stack-not-null': {
    title: 'The selector is not null',
    failure: 'The selector is null',
    sentence: 'SS cannot be loaded with a null selector.',
  },
  'stack-rpl': {
    title: "The stack's RPL is the CPL",
    failure: "The stack's RPL is not the CPL",
    sentence: 'The RPL of a selector loaded into SS must equal the CPL.',
  },
  'stack-type': {
    title: 'The stack is writable data',
    failure: 'The stack is not writable data',
    sentence: 'SS takes only a writable data segment.',
  },
  'stack-dpl': {
    title: 'The stack belongs to this ring',
    failure: 'The stack belongs to another ring',
    sentence: 'The DPL of a stack segment must equal the CPL.',
  },
  'stack-present': {
    title: 'The stack is present',
    failure: 'The stack is not present',
    sentence: 'A segment can become the stack only when its descriptor has P = 1.',
  },
  'ldt-in-gdt': {
    title: 'The selector names the GDT',
    failure: 'The selector does not name the GDT',
    sentence: 'The descriptor of an LDT must be in the GDT, so LLDT needs TI = 0.',
  },
  'ldt-type': {
    title: 'The descriptor is an LDT',
    failure: 'The descriptor is not an LDT',
    sentence: 'LLDT takes only an LDT descriptor.',
  },
  'ldt-present': {
    title: 'The LDT is present',
    failure: 'The LDT is not present',
    sentence: 'LLDT needs a descriptor with P = 1.',
  },
  'tss-not-null': {
    title: 'The selector is not null',
    failure: 'The selector is null',
    sentence: 'TR cannot be loaded with a null selector.',
  },
  'tss-in-gdt': {
    title: 'The selector names the GDT',
    failure: 'The selector does not name the GDT',
    sentence: 'The descriptor of a TSS must be in the GDT, so its selector needs TI = 0.',
  },
  'tss-type': {
    title: 'The descriptor is a TSS',
    failure: 'The descriptor is not a TSS',
    sentence: 'LTR and task gates must name a TSS descriptor.',
  },
  'tss-available': {
    title: 'The task is not busy',
    failure: 'The task is busy',
    sentence: 'A busy TSS cannot be jumped to, called or loaded into TR.',
  },
  'tss-present': {
    title: 'The TSS is present',
    failure: 'The TSS is not present',
    sentence: 'A TSS can be used only when its descriptor has P = 1.',
  },
  'query-not-null': {
    title: 'The selector is not null',
    failure: 'The selector is null',
    sentence: 'LAR, LSL, VERR and VERW clear ZF for a null selector.',
  },
  'query-has-ldt': {
    title: 'There is an LDT',
    failure: 'There is no LDT',
    sentence: 'LAR, LSL, VERR and VERW clear ZF for a selector with TI = 1 when LDTR is null.',
  },
  'query-in-table': {
    title: 'The descriptor is inside its table',
    failure: 'The descriptor is not inside its table',
    sentence: 'LAR, LSL, VERR and VERW clear ZF for a selector past the limit of its table.',
  },
  'query-privilege': {
    title: 'The descriptor is within reach',
    failure: 'The descriptor is too privileged',
    sentence: 'LAR, LSL, VERR and VERW clear ZF when the CPL or the RPL is above the DPL.',
  },
  'lar-type': {
    title: 'LAR may report this type',
    failure: 'LAR may not report this type',
    sentence: 'LAR clears ZF for interrupt gates, trap gates and reserved types.',
  },
  'lsl-type': {
    title: 'The descriptor has a limit',
    failure: 'The descriptor has no limit',
    sentence: 'LSL clears ZF for gates and reserved types, which have no limit.',
  },
  'verr-type': {
    title: 'The segment is readable',
    failure: 'The descriptor is not a readable segment',
    sentence: 'VERR sets ZF only for data and readable code.',
  },
  'verw-type': {
    title: 'The segment is writable',
    failure: 'The descriptor is not a writable segment',
    sentence: 'VERW sets ZF only for writable data.',
  },
  'arpl-level': {
    title: 'The RPL needs no raising',
    failure: "The RPL is below the caller's",
    sentence: "ARPL raises an RPL that is below the caller's, and sets ZF when it does.",
  },
};
