/** Instruction prefixes (SDM vol. 2, 2.1.1). */
export const PREFIX = {
  lock: 0xf0,
  repne: 0xf2,
  rep: 0xf3,
  operandSize: 0x66,
  addressSize: 0x67,
} as const;

/** The override prefixes, by segment register number: ES, CS, SS, DS, FS, GS. */
export const SEGMENT_PREFIXES: readonly number[] = [0x26, 0x2e, 0x36, 0x3e, 0x64, 0x65];

export const MAX_INSTRUCTION_LENGTH = 15;
