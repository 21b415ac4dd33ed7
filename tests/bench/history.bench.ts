/** Seeking in a long run, and the memory that its history takes. */
import { Session } from '../../src/lib/debugger/session';
import { Random } from '../../src/lib/x86/random';
import { assembled } from '../pc/programs';
import { type Measure, median, timed } from './measure';

const SEEKS = 60;
const MILLION = 1_000_000;

/** Flat 32-bit code that keeps rewriting some megabytes, so that checkpoints share little. */
const rewriting = (megabytes: number) =>
  assembled(
    `org 0x7C00
        lgdt [table]
        mov eax, 1
        mov cr0, eax
        jmp 8:flat
table:  dw 23, table, 0, 0
        dq 0x00CF9A000000FFFF, 0x00CF92000000FFFF
        bits 32
flat:   mov ax, 16
        mov ds, ax
pass:   xor esi, esi
next:   lea eax, [eax * 4 + eax + 1]
        add [0x100000 + esi], eax
        add esi, 36
        cmp esi, ${megabytes} << 20
        jb next
        jmp pass`,
    'boot',
  );

function residentMegabytes() {
  globalThis.gc?.();
  return process.memoryUsage().rss / MILLION;
}

function heldMegabytes() {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / MILLION;
}

export default async function (): Promise<Measure[]> {
  const session = new Session(rewriting(2));
  session.run(100 * MILLION);
  const random = new Random(1);
  const seeks = Array.from({ length: SEEKS }, () =>
    timed(() => session.seek(random.between(0, 100 * MILLION))),
  );
  const backs = Array.from({ length: SEEKS }, () => timed(() => session.back()));
  const previews = Array.from({ length: SEEKS }, () => timed(() => session.preview()));
  session.seek(500 * MILLION);
  const halfway = heldMegabytes();
  session.seek(1000 * MILLION);
  const held = heldMegabytes();
  return [
    {
      name: 'Seek in 100 million steps that rewrite 2 MB, median',
      value: median(seeks),
      unit: 'ms',
    },
    {
      name: `The slowest of ${SEEKS} such seeks`,
      value: Math.max(...seeks),
      unit: 'ms',
      atMost: 100,
    },
    { name: 'One step back, median', value: median(backs), unit: 'ms' },
    { name: 'Preview of a step, median', value: median(previews), unit: 'ms' },
    {
      name: 'Resident memory after 1,000 million steps',
      value: residentMegabytes(),
      unit: 'MB',
      atMost: 300,
    },
    {
      name: 'Memory held then, against that at 500 million',
      value: held / halfway,
      unit: '×',
      atMost: 1.2,
    },
  ];
}
