/** The kinds of problem. Their ids are stored in links and assignments, so they never change. */
export const PRACTICE_KINDS = [
  {
    id: 'decode-descriptor',
    title: 'Decode a descriptor',
    sample: '00CF 9A00 0000 FFFF → ?',
    lesson: 'segments/descriptors',
  },
  {
    id: 'build-descriptor',
    title: 'Build a descriptor',
    sample: 'base, limit, type → ?',
    lesson: 'segments/descriptors',
  },
  {
    id: 'limit',
    title: 'Is it within the limit?',
    sample: 'mov eax, [fs:0xFFD]',
    lesson: 'segments/limits',
  },
  { id: 'load', title: 'Will this load fault?', sample: 'mov ss, ax', lesson: 'privilege/rings' },
  {
    id: 'call',
    title: 'Will this call or jump fault?',
    sample: 'call 0x5B:0',
    lesson: 'privilege/call-gates',
  },
  {
    id: 'port',
    title: 'Will this port access fault?',
    sample: 'in ax, dx',
    lesson: 'privilege/privileged-instructions-and-io',
  },
  {
    id: 'error-code',
    title: 'Which error code?',
    sample: 'int 0x96',
    lesson: 'interrupts/the-idt',
  },
  {
    id: 'stack',
    title: 'What is on the handler’s stack?',
    sample: '[esp + 12] = ?',
    lesson: 'interrupts/system-calls',
  },
  {
    id: 'translate',
    title: 'Translate an address',
    sample: 'FS:00C05234 → ?',
    lesson: 'paging/the-two-level-walk',
  },
  {
    id: 'page-fault',
    title: 'Will this page refuse?',
    sample: 'mov [0x401234], eax',
    lesson: 'paging/page-protection',
  },
] as const;

export type PracticeKind = (typeof PRACTICE_KINDS)[number]['id'];
