/** The memory operand of an x87 or MMX instruction, as one little-endian number of any length. */
import type { Instruction } from '../../../x86/decoder';
import { readBytes, writeBytes } from '../../memory/access';
import type { CpuState } from '../../state/cpu-state';
import { offsetOf, segmentOf } from '../../memory/operands';

/** Ten-byte values are aligned as quadwords are (SDM vol. 3, table 6-7). */
const WIDEST_ALIGNMENT = 8;

export function readWide(
  cpu: CpuState,
  instruction: Instruction,
  length: number,
  alignment = Math.min(length, WIDEST_ALIGNMENT),
): bigint {
  const segment = segmentOf(cpu, instruction);
  const bytes = readBytes(cpu, segment, offsetOf(cpu, instruction), length, alignment);
  return bytes.reduceRight((bits, byte) => (bits << 8n) | BigInt(byte), 0n);
}

export function writeWide(
  cpu: CpuState,
  instruction: Instruction,
  bits: bigint,
  length: number,
  alignment = Math.min(length, WIDEST_ALIGNMENT),
): void {
  const bytes = Uint8Array.from({ length }, (_, n) => Number((bits >> BigInt(8 * n)) & 0xffn));
  writeBytes(cpu, segmentOf(cpu, instruction), offsetOf(cpu, instruction), bytes, alignment);
}
