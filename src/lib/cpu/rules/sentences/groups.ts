/** The topics of the rules, as the reference pages title them. */
export const RULE_GROUP_TITLES = {
  access: 'Memory accesses',
  segments: 'Segment loads and pointer checks',
  transfers: 'Far transfers and gates',
  interrupts: 'Interrupts and exceptions',
  paging: 'Paging',
  tasks: 'Tasks',
  iopl: 'IOPL, ports and virtual-8086 mode',
  system: 'System instructions',
  debug: 'Debugging',
  instructions: 'Instructions',
  fpu: 'x87 and MMX',
};

export type RuleGroupId = keyof typeof RULE_GROUP_TITLES;
