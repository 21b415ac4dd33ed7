/** Problems that ask whether a segment load, a far transfer or a port access faults. */
import { CALL_GATE_32, KIND_DOWN_CONFORMING, KIND_SEGMENT } from '../../x86/descriptor';
import { callGateFormat } from '../../x86/gate';
import { binary } from '../../x86/hex';
import type { Random } from '../../x86/random';
import { descriptorSummary, hexMarkdown, WHAT_HAPPENS, type ProblemGenerator } from './draft';
import {
  enterRing,
  FIRST_SELECTOR,
  IO_BITMAP,
  nasmHex,
  packFields,
  READABLE_CODE,
  RINGS,
  segmentDescriptor,
  WRITABLE_DATA,
} from './scaffold';

/** Usually gives `ring`. With a uniform choice, half of the problems would fail the same check. */
function mostly(random: Random, ring: number): number {
  return random.chance(0.6) ? ring : random.pick(RINGS);
}

export const segmentLoad: ProblemGenerator = (random) => {
  const register = random.pick(['ds', 'es', 'ss']);
  const cpl = random.pick(RINGS);
  const [rpl, dpl] = [mostly(random, cpl), mostly(random, cpl)];
  const type = random.chance(0.6) ? WRITABLE_DATA : random.pick([0x0, 0x6, 0x8, 0xa, 0xe]);
  const p = Number(random.chance(0.8));
  return {
    given: [
      ['CPL', String(cpl)],
      ['AX', hexMarkdown(FIRST_SELECTOR | rpl, 4)],
      ['Its descriptor', descriptorSummary(KIND_SEGMENT | type, dpl, p === 1)],
      ['Instruction', `\`mov ${register}, ax\``],
    ],
    code: `${enterRing(cpl)}
      mov  ax, ${nasmHex(FIRST_SELECTOR | rpl)}
      here: mov  ${register}, ax`,
    descriptors: [segmentDescriptor({ type, dpl, p })],
    quiz: WHAT_HAPPENS,
  };
};

export const farTransfer: ProblemGenerator = (random) => {
  const cpl = random.pick(RINGS);
  const throughGate = random.chance(0.6);
  const [rpl, gateDpl] = [mostly(random, cpl), mostly(random, 3)];
  const dpl = throughGate ? random.pick(RINGS) : mostly(random, cpl);
  const type = READABLE_CODE | (random.chance(0.3) ? KIND_DOWN_CONFORMING : 0);
  const p = Number(random.chance(0.85));
  const selector = (throughGate ? FIRST_SELECTOR + 8 : FIRST_SELECTOR) | rpl;
  const mnemonic = random.chance(0.7) ? 'call' : 'jmp';
  const gateRow: [string, string] = [
    `Descriptor ${hexMarkdown(FIRST_SELECTOR + 8, 4)}`,
    `call gate to ${hexMarkdown(FIRST_SELECTOR, 4)}, DPL ${gateDpl}, present`,
  ];
  const gate = packFields(callGateFormat, {
    selector: FIRST_SELECTOR,
    type: CALL_GATE_32,
    dpl: gateDpl,
    p: 1,
  });
  return {
    given: [
      ['CPL', String(cpl)],
      [
        `Descriptor ${hexMarkdown(FIRST_SELECTOR, 4)}`,
        descriptorSummary(KIND_SEGMENT | type, dpl, p === 1),
      ],
      ...(throughGate ? [gateRow] : []),
      ['Instruction', `\`${mnemonic} ${nasmHex(selector)}:done\``],
    ],
    code: `mov  word [gdt + ${nasmHex(FIRST_SELECTOR + 8)}], done ; the gate's offset
      ${enterRing(cpl)}
      here: ${mnemonic} ${nasmHex(selector)}:done`,
    descriptors: [segmentDescriptor({ type, dpl, p }), gate],
    quiz: WHAT_HAPPENS,
  };
};

/** No device answers here, so an access that is allowed has no effect. */
const SPARE_PORTS = { first: 0x300, last: 0x357 };

export const portAccess: ProblemGenerator = (random) => {
  const [cpl, iopl] = [random.pick([1, 2, 3, 3]), random.pick([0, 0, 1, 2, 3])];
  const port = random.between(SPARE_PORTS.first, SPARE_PORTS.last);
  const index = port >> 3;
  const bytes = [0, 1].map(() => random.dword() & random.dword() & 0xff);
  const instruction = `in ${random.pick(['al', 'al', 'ax', 'eax'])}, dx`;
  return {
    given: [
      ['CPL', String(cpl)],
      ['IOPL', String(iopl)],
      ['DX', hexMarkdown(port, 4)],
      ...bytes.map((byte, n): [string, string] => [
        `Byte ${hexMarkdown(index + n, 2)} of the I/O bitmap`,
        `\`${binary(byte, 8)}\``,
      ]),
      ['Instruction', `\`${instruction}\``],
    ],
    code: `${bytes.map((byte, n) => `mov  byte [${nasmHex(IO_BITMAP)} + ${nasmHex(index + n)}], 0b${binary(byte, 8)}`).join('\n')}
      ${enterRing(cpl, { eflags: (iopl << 12) | 2 })}
      mov  dx, ${nasmHex(port)}
      here: ${instruction}`,
    quiz: WHAT_HAPPENS,
  };
};
