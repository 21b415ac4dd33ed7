/** The padding of `%use smartalign`: long instructions that do nothing, or a jump over them. */
import { littleEndian } from '../bytes';
import type { Bits } from '../program';

/** Fillers of 1, 2, 3… bytes, for each code size. */
type Mode = Record<Bits, string> & { jumpOver: number };

const PREFIXED_NOPS = '90 6690 666690 66666690';

export const SMART_ALIGN_MODES: ReadonlyMap<string, Mode> = new Map(
  Object.entries({
    nop: { jumpOver: 16, 16: '90', 32: '90' },
    generic: {
      jumpOver: 8,
      16: '90 89f6 8d7400 8db40000 8db4000090 8db4000089ff 8db400008d7d00 8db400008dbd0000',
      32: '90 89f6 8d7600 8d742600 908d742600 8db600000000 8db42600000000',
    },
    k8: { jumpOver: 16, 16: PREFIXED_NOPS, 32: PREFIXED_NOPS },
    k7: {
      jumpOver: 16,
      16: PREFIXED_NOPS,
      32: '90 8bc0 8d0420 8d442000 8d44200090 8d8000000000 8d040500000000',
    },
    p6: {
      jumpOver: 16,
      16: '90 6690 0f1f00 0f1f4000',
      32: '90 6690 0f1f00 0f1f4000 0f1f440000 660f1f440000 0f1f8000000000 0f1f840000000000',
    },
  }),
);

const NOP = 0x90;
const SHORT_JMP = 0xeb;
const NEAR_JMP = 0xe9;
const LONGEST_SHORT_JUMP = 129;

export function smartPadding(
  count: number,
  mode: string,
  jumpOver: number,
  bits: Bits,
): Uint8Array {
  const padding = new Uint8Array(count).fill(NOP);
  if (count > Math.max(jumpOver, 1)) {
    const size = count > LONGEST_SHORT_JUMP ? bits / 8 : 1;
    padding.set([
      size === 1 ? SHORT_JMP : NEAR_JMP,
      ...littleEndian(BigInt(count - 1 - size), size),
    ]);
    return padding;
  }
  const fillers = (SMART_ALIGN_MODES.get(mode)?.[bits] ?? '90').split(' ');
  for (let at = 0; at < count; at += fillers.length) {
    const length = Math.min(fillers.length, count - at);
    padding.set(littleEndian(BigInt(`0x${fillers[length - 1]}`), length).reverse(), at);
  }
  return padding;
}
