/** Error codes that point into the IDT, and the frame that a handler finds. */
import {
  ACCESS_PRESENT,
  CALL_GATE_32,
  DESCRIPTOR_SIZE,
  INTERRUPT_GATE_32,
  TRAP_GATE_32,
} from '../../x86/descriptor';
import { descriptorSummary, hexMarkdown, WHAT_HAPPENS, type ProblemGenerator } from './draft';
import {
  KERNEL_CODE,
  RINGS,
  codeSelector,
  dataSelector,
  enterRing,
  innerStack,
  nasmHex,
} from './scaffold';

/** The hint names what is where, and leaves the counting to the student. */
const FRAME_ORDER =
  'From the top: any error code, EIP, CS, EFLAGS, and after a change of ring ESP and SS.';

function installGate(vector: number, access: number, lastVector: number): string {
  const at = `IDT + ${nasmHex(vector)} * 8`;
  return `mov  dword [${at}], ${nasmHex(KERNEL_CODE << 16)} + handler
    mov  byte [${at} + 5], ${nasmHex(access)}
    mov  word [idtr], ${nasmHex((lastVector + 1) * DESCRIPTOR_SIZE - 1)}
    lidt [idtr]`;
}

export const errorCode: ProblemGenerator = (random) => {
  const vector = random.between(0x21, 0xf0);
  const defect = random.pick(['limit', 'type', 'privilege', 'absent', 'absent']);
  const cpl = defect === 'privilege' ? random.between(1, 3) : random.pick(RINGS);
  const dpl = defect === 'privilege' ? random.between(0, cpl - 1) : random.between(cpl, 3);
  const type = defect === 'type' ? CALL_GATE_32 : random.pick([INTERRUPT_GATE_32, TRAP_GATE_32]);
  // Sometimes the gate is also absent, so that the student must know which check comes first.
  const present = defect !== 'absent' && random.chance(0.7);
  const lastVector = defect === 'limit' ? vector - 1 : vector + random.between(0, 8);
  return {
    given: [
      ['CPL', String(cpl)],
      ['Limit of the IDT', hexMarkdown((lastVector + 1) * DESCRIPTOR_SIZE - 1, 4)],
      [`Entry ${hexMarkdown(vector, 2)}`, descriptorSummary(type, dpl, present)],
      ['Instruction', `\`int ${nasmHex(vector)}\``],
    ],
    code: `${installGate(vector, (present ? ACCESS_PRESENT : 0) | (dpl << 5) | type, lastVector)}
      ${enterRing(cpl)}
      here: int  ${nasmHex(vector)}`,
    quiz: {
      ...WHAT_HAPPENS,
      body: `${WHAT_HAPPENS.body}\nhint: The checks go: limit, type, DPL, P.`,
    },
  };
};

const SYSTEM_CALL = 0x80;
/** The instruction is put at a known address, so that the question can give EIP. */
const HERE = 0x7d60;
/** The instructions that enter a handler. `describe` gets the instruction as Markdown. */
const EVENTS = [
  {
    instruction: `int  ${nasmHex(SYSTEM_CALL)}`,
    describe: (code: string) => `${code}, two bytes long`,
    isFault: false,
    pushesCode: false,
  },
  {
    instruction: 'ud2',
    describe: (code: string) => `${code}, two bytes long, and raises #UD`,
    isFault: true,
    pushesCode: false,
  },
  {
    instruction: 'mov  es, bx',
    describe: (code: string) => `${code}, raises #GP, since BX is past the limit of the GDT`,
    isFault: true,
    pushesCode: true,
  },
];

export const handlerStack: ProblemGenerator = (random) => {
  const ring = random.pick([0, 1, 3, 3]);
  const { instruction, describe, isFault, pushesCode } = random.pick(EVENTS);
  const esp = random.between(0x4000, 0x5fff) * 0x10;
  const selector = random.between(0x100, 0x1fff) * 8;
  const eflags = 2 | (random.dword() & 0x08d5);
  const slots = Number(pushesCode) + (ring > 0 ? 5 : 3);
  // A fault also sets RF in the saved flags, which is no part of this question.
  const asked = [...Array(slots).keys()].filter((n) => n !== Number(pushesCode) + 2 || !isFault);
  const slot = random.pick([...asked, -1]);
  const question =
    slot < 0
      ? 'ask: What is ESP at the first instruction of the handler?\nanswer: esp'
      : `ask: At the first instruction of the handler, what is the doubleword at \`[esp + ${slot * 4}]\`?\nanswer: stackDword(${slot})`;
  const selectorRow: [string, string] = ['BX', hexMarkdown(selector, 4)];
  return {
    given: [
      ['CS:EIP', `${hexMarkdown(codeSelector(ring), 4)}:${hexMarkdown(HERE, 8)}`],
      ['SS:ESP', `${hexMarkdown(dataSelector(ring), 4)}:${hexMarkdown(esp, 8)}`],
      ['EFLAGS', hexMarkdown(eflags, 8)],
      ['ESP0 in the TSS', hexMarkdown(innerStack(0), 8)],
      ...(pushesCode ? [selectorRow] : []),
      ['Instruction', describe(`\`${instruction}\``)],
      ['Its gate', 'a 32-bit interrupt gate to ring 0'],
    ],
    code: `${installGate(SYSTEM_CALL, ACCESS_PRESENT | (3 << 5) | INTERRUPT_GATE_32, SYSTEM_CALL)}
      mov  bx, ${nasmHex(selector)}
      ${enterRing(ring, { esp, eflags })}
      jmp  here
      times ${nasmHex(HERE)} - 0x7C00 - ($ - $$) nop
      here: ${instruction}`,
    quiz: { kind: 'value', body: `${question}\nafter: here\nhint: ${FRAME_ORDER}` },
  };
};
