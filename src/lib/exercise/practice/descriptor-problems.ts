/** Reading and writing the eight bytes of a descriptor. */
import { hex } from '../../x86/hex';
import type { Random } from '../../x86/random';
import { hexMarkdown, type ProblemGenerator } from './draft';
import { FIRST_SELECTOR, nasmHex, segmentDescriptor } from './scaffold';

const LOAD = `mov  ax, ${nasmHex(FIRST_SELECTOR)}
              here: mov  fs, ax`;
const ENTRY = `descriptor(${nasmHex(FIRST_SELECTOR)})`;
/** The segment types that a data segment register accepts. */
const TYPES = [
  [0x0, 'read-only data'],
  [0x2, 'writable data'],
  [0x6, 'writable expand-down data'],
  [0xa, 'readable code'],
  [0xe, 'readable conforming code'],
] as const;

/** Random fields. Their bytes usually differ, so a byte in the wrong place gives a wrong answer. */
function randomFields(random: Random): Record<'base' | 'limit' | 'dpl' | 'g' | 'db', number> {
  return {
    base: random.between(0x0101_0101, 0xfefe_fefe),
    limit: random.between(0x1_0000, 0xf_fffe),
    dpl: random.between(0, 3),
    g: random.between(0, 1),
    db: random.between(0, 1),
  };
}

const QUESTIONS = [
  `ask: What is the segment's base?
answer: fs.base
hint: Counting from 0 at the right, the base is byte 7 followed by bytes 4, 3 and 2.`,
  `ask: What is the segment's limit, in bytes?
answer: fs.limit
hint: The field is the low half of byte 6 followed by bytes 1 and 0. If G is set, append FFF.`,
  `ask: What is the segment's DPL?
answer: fs.dpl
hint: It is bits 6 and 5 of the access byte, which is byte 5, counting from 0 at the right.`,
];

export const decodeDescriptor: ProblemGenerator = (random) => {
  const bits = segmentDescriptor({ ...randomFields(random), type: random.pick(TYPES)[0] });
  return {
    given: [['Descriptor', `\`${hex(bits, 16).replace(/.{4}(?!$)/g, '$& ')}\``]],
    code: LOAD,
    descriptors: [bits],
    quiz: { kind: 'value', body: `${random.pick(QUESTIONS)}\nafter: here` },
  };
};

export const buildDescriptor: ProblemGenerator = (random) => {
  const fields = randomFields(random);
  const [type, name] = random.pick(TYPES);
  const lastOffset = fields.g ? fields.limit * 0x1000 + 0xfff : fields.limit;
  return {
    given: [
      ['Base', hexMarkdown(fields.base, 8)],
      ['Limit, in bytes', hexMarkdown(lastOffset, 8)],
      ['Type', `${name}, not accessed`],
      ['DPL', String(fields.dpl)],
      ['Size', fields.db ? '32-bit' : '16-bit'],
    ],
    code: LOAD,
    descriptors: [segmentDescriptor({ ...fields, type })],
    quiz: {
      kind: 'value',
      body: `ask: The segment is present, and AVL is 0. Write its descriptor as one number of 16 hex digits.
at: here
answer: ${ENTRY}
hint: From the left: base 31-24, flags, limit 19-16, access byte, base 23-0, limit 15-0.`,
    },
  };
};
