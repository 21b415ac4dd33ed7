import type { RuleCase } from '../cpu/rule-cases/case';

/** Another way to break a rule. An emulator may make a check for one instruction and not for another. */
type Variant = Pick<RuleCase, 'ring' | 'before' | 'code'>;

const access = (selector: string, byte: number) => `mov byte [ACCESS(${selector})], ${byte}`;
const pushes = (...values: (string | number)[]) =>
  values.map((value) => `push dword ${value}`).join('; ');
const iretTo = (code: string | number, eip = 'done') => `${pushes(2, code, eip)}; iretd`;
const retfTo = (code: string | number, eip = 'done') => `${pushes(code, eip)}; retf`;
const outward = (stack: string | number) => pushes(stack, 'STACK_TOP');
const iretWithStack = (stack: string | number) => `${outward(stack)}; ${iretTo('USER_CODE')}`;
const handlerIn = (code: string | number) => `mov word [IDT_TARGET(VECTOR)], ${code}`;
const gdtLimit = (limit: string) => `mov word [gdtr], ${limit}; lgdt [gdtr]`;
const SHORT_CODE = 'mov word [LIMIT(CODE)], 0xFF';
const SHORT_DATA = 'mov word [LIMIT(DATA)], 0xFF';
const ABSENT_CODE = access('CODE', 0x1a);
const LOAD_ES = 'mov ax, DATA; mov es, ax';
const STORE_AND_LOAD = 'mov word [es:buffer], 0x1234; mov bx, [buffer]';
/** Leaves protected mode with the limit FFh in the cache of ES. */
const SHORT_REAL_ES = `${SHORT_DATA}; lgdt [gdtr]; mov eax, cr0; inc ax; mov cr0, eax; push DATA; pop es; dec ax; mov cr0, eax; push 0; pop es`;

/** An interrupt from ring 3 to ring 1, whose stack has this selector. */
const innerStack = (selector: string | number, before = ''): Variant => ({
  ring: 3,
  before: `${handlerIn('RING1_CODE')}; mov word [tss.ss1], ${selector}; ${before}`,
  code: 'int VECTOR',
});
const inRing3 = (code: string, before = ''): Variant => ({ ring: 3, before, code });

/** By rule id, and then by a name. A variant that reads a value leaves it in BX. */
export const VARIANTS: Record<string, Record<string, Variant>> = {
  'access-not-null': {
    'base after a load': {
      before: 'mov byte [TARGET(DATA) + 2], 2',
      code: `${LOAD_ES}; xor eax, eax; mov es, ax; ${STORE_AND_LOAD}`,
    },
    'cleared by a return': {
      before: 'mov byte [TARGET(DATA) + 2], 2; mov ax, DATA; mov fs, ax',
      ring: 3,
      code: 'mov word [fs:buffer], 0x1234; mov bx, [buffer]',
    },
  },
  'access-writable': {
    'through CS': { code: 'mov word [cs:buffer], 0x1234; mov bx, [buffer]' },
    'code in ES': { code: `mov ax, CODE; mov es, ax; ${STORE_AND_LOAD}` },
  },
  'access-limit': {
    write: { before: SHORT_DATA, code: `${LOAD_ES}; ${STORE_AND_LOAD}` },
    'REP STOSB': {
      before: SHORT_DATA,
      code: `${LOAD_ES}; mov edi, buffer; mov ecx, 4; mov al, 7; rep stosb; mov bx, [buffer + 2]`,
    },
    'real mode, word at FFFFh': { ring: 'real', code: 'mov bx, [0xFFFF]' },
    'real mode, 32-bit offset': { ring: 'real', code: 'mov esi, 0x10002; mov bx, [esi]' },
    'real mode, limit left behind': { ring: 'real', before: SHORT_REAL_ES, code: STORE_AND_LOAD },
    'virtual-8086 mode': { ring: 'v86', code: 'mov esi, 0x10002; mov bx, [esi]' },
  },
  'stack-limit': {
    PUSH: { before: SHORT_DATA, code: 'mov ax, DATA; mov ss, ax; push dword 0x1234; pop ebx' },
    'real mode': { ring: 'real', code: 'mov bp, 0xFFFF; mov bx, [bp]' },
    'inner stack': innerStack('DATA + 1', `${access('DATA', 0xb2)}; ${SHORT_DATA}`),
  },
  'branch-limit': {
    CALL: { code: 'jmp CODE:.near; .near: call FAR_AWAY' },
    RET: { code: 'jmp CODE:.near; .near: push dword FAR_AWAY; ret' },
    JZ: { code: 'jmp CODE:.near; .near: xor eax, eax; jz FAR_AWAY' },
  },
  'entry-point-in-limit': {
    CALL: { before: SHORT_CODE, code: 'call CODE:done' },
    RETF: { before: SHORT_CODE, code: retfTo('CODE') },
    IRET: { before: SHORT_CODE, code: iretTo('CODE') },
    INT: { before: SHORT_CODE, code: 'int VECTOR' },
    'call gate': inRing3('call GATE:0', SHORT_CODE),
    'task switch': { before: `${SHORT_CODE}; mov word [task.cs], CODE`, code: 'jmp TASK:0' },
  },
  'selector-in-table': {
    SS: { code: 'mov ax, PAST_GDT; mov ss, ax' },
    JMP: { before: 'mov byte [ldt + 5], 0x9A', code: 'jmp PAST_GDT:done' },
    RETF: { before: 'mov byte [ldt + 5], 0x9A', code: retfTo('PAST_GDT') },
    'limit inside the entry': {
      before: gdtLimit('DATA + 6'),
      code: LOAD_ES,
    },
    'limit at its second byte': { before: gdtLimit('DATA + 1'), code: LOAD_ES },
    'limit at its first byte': { before: gdtLimit('DATA'), code: LOAD_ES },
    'JMP, limit inside the entry': { before: gdtLimit('CODE + 6'), code: 'jmp CODE:done' },
  },
  'vector-in-idt': {
    'limit at its first byte': { before: 'sub word [idtr], 7; lidt [idtr]', code: 'int VECTOR' },
    'limit inside the entry': { before: 'dec word [idtr]; lidt [idtr]', code: 'int VECTOR' },
  },
  'data-type': { 'empty descriptor': { before: access('DATA', 0), code: LOAD_ES } },
  'data-privilege': { RPL: { code: 'mov ax, DATA + 3; mov es, ax' } },
  'data-present': {
    'task switch': {
      before: `${access('DATA', 0x12)}; mov word [task.ds], DATA`,
      code: 'jmp TASK:0',
    },
  },
  'target-not-null': { CALL: { code: 'call 0:done' } },
  'target-type': { CALL: { code: 'call DATA:done' } },
  'code-dpl': { CALL: inRing3('call CODE:done'), outward: { code: 'jmp USER_CODE - 3:done' } },
  'code-rpl': { CALL: { code: 'call CODE + 3:done' } },
  'conforming-privilege': { JMP: { ring: 1, before: access('CODE', 0xfe), code: 'jmp CODE:done' } },
  'code-present': {
    CALL: { before: ABSENT_CODE, code: 'call CODE:done' },
    RETF: { before: ABSENT_CODE, code: retfTo('CODE') },
    IRET: { before: ABSENT_CODE, code: iretTo('CODE') },
    INT: { before: ABSENT_CODE, code: 'int VECTOR' },
    'call gate': inRing3('call GATE:0', ABSENT_CODE),
  },
  'gate-privilege': {
    'task gate': inRing3('call TASK_GATE:0', access('TASK_GATE', 0x85)),
    RPL: { before: access('GATE', 0x8c), code: 'call GATE + 3:0' },
  },
  'gate-code-not-null': { INT: { before: handlerIn(0), code: 'int VECTOR' } },
  'gate-code-type': { INT: { before: handlerIn('DATA'), code: 'int VECTOR' } },
  'gate-code-privilege': { INT: { before: handlerIn('USER_CODE'), code: 'int VECTOR' } },
  'idt-gate-type': {
    'empty gate': { before: 'mov byte [IDT_ACCESS(VECTOR)], 0', code: 'int VECTOR' },
  },
  'inner-stack-not-null': { INT: innerStack(1) },
  'inner-stack-rpl': { INT: innerStack('RING1_DATA - 1') },
  'inner-stack-dpl': { INT: innerStack('DATA + 1') },
  'inner-stack-type': { INT: innerStack('DATA + 1', access('DATA', 0xb0)) },
  'stack-present': {
    'inner stack': innerStack('DATA + 1', access('DATA', 0x32)),
    'task switch': {
      before: `${access('DATA', 0x12)}; mov word [task.ss], DATA`,
      code: 'jmp TASK:0',
    },
  },
  'cr4-reserved': { 'bit 31': { code: 'mov eax, 0x80000000; mov cr4, eax' } },
  'return-code-not-null': { IRET: { code: iretTo(0) } },
  'return-code-type': { IRET: { code: iretTo('DATA') } },
  'return-privilege': { IRET: inRing3(iretTo('CODE')) },
  'return-code-dpl': {
    IRET: inRing3(iretTo('CODE + 3')),
    outward: { code: `${outward('USER_DATA')}; ${retfTo('CODE + 3')}` },
  },
  'return-conforming-privilege': {
    IRET: { ring: 1, before: access('CODE', 0xde), code: iretTo('CODE + 1') },
  },
  'return-stack-not-null': { IRET: { code: iretWithStack(3) } },
  'return-stack-rpl': { IRET: { code: iretWithStack('USER_DATA - 3') } },
  'return-stack-type': { IRET: { code: iretWithStack('USER_CODE') } },
  'return-stack-dpl': { IRET: { code: iretWithStack('DATA + 3') } },
  'tss-available': {
    CALL: { code: 'call MAIN_TASK:0' },
    LTR: { code: 'mov ax, MAIN_TASK; ltr ax' },
  },
  'tss-present': { LTR: { before: access('TASK', 0x09), code: 'mov ax, TASK; ltr ax' } },
  'tss-privilege': { CALL: inRing3('call TASK:0') },
  'tss-limit': { CALL: { before: 'mov word [LIMIT(TASK)], 0x2B', code: 'call TASK:0' } },
  'privileged-instruction': {
    HLT: inRing3('hlt'),
    LGDT: inRing3('lgdt [gdtr]'),
    LIDT: inRing3('lidt [idtr]'),
    LTR: inRing3('mov ax, TASK; ltr ax'),
    'MOV from CR0': inRing3('mov eax, cr0'),
    'MOV to CR3': inRing3('xor eax, eax; mov cr3, eax'),
  },
  'cli-sti-privilege': { STI: inRing3('sti') },
  'v86-iopl': { CLI: { ring: 'v86', code: 'cli' }, INT: { ring: 'v86', code: 'int VECTOR' } },
  'io-bitmap': {
    OUT: inRing3('out 0x80, al', 'mov byte [io_map + 0x80 / 8], 1'),
    OUTSB: inRing3('mov dx, 0x80; mov esi, buffer; outsb', 'mov byte [io_map + 0x80 / 8], 1'),
  },
  'page-present': {
    read: { before: 'call paging_on; mov byte [PTE(0x50000)], 6', code: 'mov al, [0x50000]' },
  },
  'page-user': {
    write: inRing3('mov [0x50000], al', 'call paging_on; mov byte [PTE(0x50000)], 3'),
  },
  'page-writable': {
    'ring 0 with WP': {
      before: 'call paging_on; mov byte [PTE(0x50000)], 1; bts eax, 16; mov cr0, eax',
      code: 'mov [0x50000], al',
    },
  },
};
