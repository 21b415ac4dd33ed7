/** An instruction's line: its prefixes, its operands' types, and TASM's own choices of encoding. */
import { fail } from '../diagnostics';
import { CANDIDATES, isMnemonic } from '../encoder/candidates';
import { encodeInstruction, fitsField, type EncodedInstruction } from '../encoder/encode';
import type { ResolvedInstruction, ResolvedOperand, Prefixes } from '../instruction';
import type { ProblemId } from '../problem-ids';
import { REGISTERS_BY_NAME } from '../registers';
import { callWithArguments } from './calls';
import type { TasmCursor } from './cursor';
import { tooLarge } from './data';
import { readValue } from './expression';
import { isShortOnly, isTransfer, transfer } from './jumps';
import { tasmText, keywordSet, type TasmToken } from './lexer';
import { immediateOperand, isMemory, memoryOperand, type WrittenOperand } from './operands';
import type { Pass } from './pass';
import { filledPiece } from './pieces';
import { leaveProcedure } from './procedures';
import { DATA_DIRECTIVES } from './types';
import { hasRegisters } from './value';

const PREFIXES = new Map<string, Prefixes>([
  ['lock', { lock: true }],
  ...['rep', 'repe', 'repz'].map((name): [string, Prefixes] => [name, { repeat: 'rep' }]),
  ...['repne', 'repnz'].map((name): [string, Prefixes] => [name, { repeat: 'repne' }]),
  ...['cs', 'ds', 'es', 'fs', 'gs', 'ss'].map((name): [string, Prefixes] => [
    `seg${name}`,
    { segment: REGISTERS_BY_NAME.get(name) },
  ]),
]);

/** Mnemonics that name a size, with what they stand for. */
const SIZED = new Map<string, [mnemonic: string, Prefixes]>([
  ...['loop', 'loope', 'loopz', 'loopne', 'loopnz'].flatMap((name) =>
    [['w', 16] as const, ['d', 32] as const].flatMap(([letter, addressSize]) =>
      [name + letter, `loop${letter}${name.slice(4)}`].map(
        (sized): [string, [string, Prefixes]] => [sized, [name, { addressSize }]],
      ),
    ),
  ),
  ...[
    'enter',
    'leave',
    'push',
    'lgdt',
    'lidt',
    'sgdt',
    'sidt',
    'fsave',
    'fnsave',
    'frstor',
    'fstenv',
    'fnstenv',
    'fldenv',
  ].flatMap((name) =>
    [['w', 16] as const, ['d', 32] as const].map(
      ([letter, operandSize]): [string, [string, Prefixes]] => [
        name + letter,
        [name, { operandSize }],
      ],
    ),
  ),
]);

/** These take any number of operands, and give one instruction for each operand. */
const REPEATS_PER_OPERAND = keywordSet('push pop inc dec');
const SHIFTS = keywordSet('rol ror rcl rcr shl sal shr sar');
const TABLE_ACCESS = keywordSet('lgdt lidt sgdt sidt');
const ADDRESS_ONLY = keywordSet('lea invlpg lgdt lidt sgdt sidt');
/** Which operand of a string instruction is in ES. */
const IN_ES = new Map(Object.entries({ movs: 0, stos: 0, scas: 0, ins: 0, cmps: 1 }));
const STRING_INSTRUCTIONS = keywordSet('movs stos scas ins cmps lods outs xlat');
/** MASM 6 lets these have operands too: `lodsb es:[si]`. */
const STRING_STEMS = new Map(
  [...keywordSet('movs stos scas ins cmps lods outs')].flatMap((stem) =>
    [...'bwd'].map((letter) => [stem + letter, stem]),
  ),
);
const STORES_SYSTEM_WORD = keywordSet('sldt str smsw');
const STEPS_IN_AN_ENCODING = 45;
/** Finding out why no form fits tries them all again. */
const STEPS_IN_A_MISMATCH = 150;
const BREAKPOINT = 3;
const MOST_SINGLE_SHIFTS = 32;

export function isTasmInstruction(key: string): boolean {
  return isMnemonic(key) || PREFIXES.has(key) || SIZED.has(key);
}

export function instructionNames(): string[] {
  return [...CANDIDATES.keys(), ...PREFIXES.keys()];
}

function readOperand(pass: Pass, cursor: TasmCursor): WrittenOperand {
  const start = cursor.index;
  const value = readValue(pass, cursor);
  return { value, place: cursor.since(start) };
}

function operandOf(
  pass: Pass,
  mnemonic: string,
  written: WrittenOperand,
  index: number,
  count: number,
): ResolvedOperand {
  const { value, place } = written;
  if (value.register) return { kind: 'register', register: value.register };
  const mustBeMemory =
    ADDRESS_ONLY.has(mnemonic) ||
    (index === 0 && count > 1 && mnemonic !== 'out' && mnemonic !== 'enter');
  if (
    isMemory(value) ||
    (mustBeMemory && (value.isAddress || value.unknown || (value.cast && value.segment))) ||
    mnemonic === 'lea'
  ) {
    const fixed = IN_ES.get(mnemonic) === index ? REGISTERS_BY_NAME.get('es') : undefined;
    const memory = memoryOperand(pass, written, { addressOnly: mnemonic === 'lea', fixed });
    return STRING_INSTRUCTIONS.has(mnemonic) && !hasRegisters(value) && !value.segment
      ? { ...memory, displacementSize: undefined }
      : memory;
  }
  if (value.selector !== undefined) return memoryOperand(pass, written);
  if (value.bracketed && !value.unknown) {
    const fix = 'For the memory at that address, name a segment register, as in ds:[100h].';
    if (mustBeMemory)
      fail(
        'a number in square brackets is still just a number, so it cannot be the destination',
        place,
        fix,
      );
    const message = 'a number in square brackets is taken as the number itself';
    pass.warn({ id: 'bracketed-number', message, place, fix });
  }
  return immediateOperand(pass, value);
}

/**
 * The size in which PUSH pushes a number: the size that is written, or the size that the value
 * needs.
 */
function pushedSize(pass: Pass, { value }: WrittenOperand): number | undefined {
  if (value.width) return value.width;
  if (value.cast && value.type && value.type.size > 1) return value.type.size;
  if (value.segment) return value.segment.bits / 8;
  if (value.paragraphOf) return 2;
  return fitsField(value.number, pass.bits / 8) ? undefined : 4;
}

/** Rewrites an instruction where TASM has a form of its own for it. */
function adapted(
  pass: Pass,
  instruction: ResolvedInstruction,
  written: WrittenOperand[],
): ResolvedInstruction {
  const { mnemonic, operands, prefixes } = instruction;
  const [first, second] = operands as (ResolvedOperand | undefined)[];
  const width = written[0]?.value.width;
  if (mnemonic === 'push' && first?.kind === 'immediate') {
    first.size = prefixes?.operandSize ? prefixes.operandSize / 8 : pushedSize(pass, written[0]);
  } else if (
    width &&
    (TABLE_ACCESS.has(mnemonic) || written[0].value.register?.class === 'segment')
  ) {
    if (first?.kind === 'memory')
      first.displacementSize &&= (written[0].value.segment?.bits ?? pass.bits) / 8;
    return { mnemonic, operands, prefixes: { ...prefixes, operandSize: width === 2 ? 16 : 32 } };
  } else if (
    mnemonic === 'int' &&
    first?.kind === 'immediate' &&
    first.value.number === BREAKPOINT
  ) {
    return { mnemonic: 'int3', operands: [], prefixes };
  } else if (
    mnemonic.startsWith('ret') &&
    first?.kind === 'immediate' &&
    first.value.number === 0
  ) {
    return { mnemonic, operands: [], prefixes };
  } else if (mnemonic === 'lea' && first?.kind === 'register' && second?.kind === 'memory') {
    const isPlainOffset = pass.smart && second.displacementSize === first.register.size;
    if (isPlainOffset)
      return {
        mnemonic: 'mov',
        operands: [first, { kind: 'immediate', value: second.displacement }],
        prefixes,
      };
  } else if (
    STORES_SYSTEM_WORD.has(mnemonic) &&
    first?.kind === 'register' &&
    first.register.size === 2
  ) {
    return { mnemonic, operands, prefixes: { ...prefixes, operandSize: pass.bits } };
  }
  return instruction;
}

/** The key of an instruction that has only register operands, or else an empty string. */
function registerFormOf(
  { mnemonic, operands, prefixes }: ResolvedInstruction,
  bits: number,
): string {
  let form = prefixes ? '' : mnemonic;
  for (const operand of operands) {
    if (operand.kind !== 'register') return '';
    form &&= `${form} ${operand.register.name}`;
  }
  return form && `${form} ${bits}`;
}

function encodeHere(pass: Pass, instruction: ResolvedInstruction): EncodedInstruction {
  const { bits, section } = pass.segment;
  const { registerForms } = pass.unit;
  const form = registerFormOf(instruction, bits);
  const known = registerForms.get(form);
  if (known) return known;
  pass.spend(STEPS_IN_AN_ENCODING);
  const encoded = encodeInstruction(instruction, {
    bits,
    address: section.position,
    dialect: 'tasm',
    before386: pass.processor < 3 && bits === 16,
  });
  if (form && encoded.problems.length === 0) registerForms.set(form, encoded);
  return encoded;
}

/** Where nothing gives a memory operand's size, TASM warns and takes the usual one. */
function withGuessedSize(
  pass: Pass,
  instruction: ResolvedInstruction,
  written: WrittenOperand[],
): EncodedInstruction | undefined {
  const { mnemonic, operands } = instruction;
  const at = operands.findIndex(
    (operand) => operand.kind === 'memory' && operand.size === undefined,
  );
  const memory = operands[at] as ResolvedOperand | undefined;
  if (memory?.kind !== 'memory') return undefined;
  const [size, name] = /^mov[sz]x$/.test(mnemonic)
    ? [1, 'BYTE']
    : pass.bits === 16
      ? [2, 'WORD']
      : [4, 'DWORD'];
  const encoded = encodeHere(pass, {
    ...instruction,
    operands: operands.with(at, { ...memory, size }),
  });
  if (encoded.bytes.length === 0) return undefined;
  if (!written[at].value.unknown && mnemonic !== 'push' && mnemonic !== 'pop') {
    pass.warn({
      id: 'memory-size-assumed',
      subject: name,
      message: `nothing here says what size the memory operand is, so ${name} is assumed`,
      place: written[at].place,
      fix: 'Write BYTE PTR, WORD PTR or DWORD PTR before it.',
    });
  }
  return encoded;
}

function emit(
  pass: Pass,
  keyword: TasmToken,
  instruction: ResolvedInstruction,
  written: WrittenOperand[],
): void {
  let encoded = encodeHere(pass, instruction);
  if (encoded.problems.length > 0) pass.spend(STEPS_IN_A_MISMATCH);
  if (encoded.bytes.length === 0) encoded = withGuessedSize(pass, instruction, written) ?? encoded;
  pass.emit(filledPiece(encoded.bytes, encoded.fixups), 'code');
  if (written.some(({ value }) => value.unknown)) return;
  for (const { id, operand, fieldSize, ...problem } of encoded.problems) {
    const at = operand === undefined ? undefined : written[Math.min(operand, written.length - 1)];
    const place = at?.place ?? keyword;
    if (fieldSize && at && !at.value.segment)
      pass.report({ message: tooLarge(at.value.number, fieldSize), place });
    else if (id && problem.severity === 'warning') pass.warn({ ...problem, id, place });
    else pass.report({ ...problem, place, fix: fixFor(instruction, id) ?? problem.fix });
  }
}

/** Advice that only holds in this dialect. */
function fixFor({ mnemonic, operands }: ResolvedInstruction, id?: ProblemId): string | undefined {
  if (id === 'short-jump-out-of-reach') {
    return isShortOnly(mnemonic)
      ? 'Put the JUMPS directive at the top of the program.'
      : 'Leave out SHORT.';
  }
  const hasVariable = operands.some((operand) => operand.kind === 'memory');
  if (id !== 'operand-sizes-differ' || !hasVariable) return undefined;
  return 'A variable has the size that it was defined with. To use another, write BYTE PTR, WORD PTR or DWORD PTR before it; for its address, write OFFSET.';
}

/**
 * The 8086 cannot shift by a number above 1 or push a number, and the 286 cannot push a dword. As
 * TASM does, this writes several instructions in their place. Returns whether it did.
 */
function emulateForOlder(
  pass: Pass,
  mnemonic: string,
  written: WrittenOperand[],
  tokens: TasmToken[],
): boolean {
  const last = written.at(-1)?.value;
  if (pass.processor >= 3 || !last || last.register || last.unknown) return false;
  if (isMemory(last)) {
    if (last.type?.size !== 4 || (mnemonic !== 'push' && mnemonic !== 'pop')) return false;
    const halves = mnemonic === 'push' ? [2, 0] : [0, 2];
    pass.generate(halves.map((half) => `${mnemonic} word ptr (${tasmText(tokens)}) + ${half}`));
    return true;
  }
  if (pass.processor > 0) return false;
  if (
    SHIFTS.has(mnemonic) &&
    written.length === 2 &&
    last.number > 1 &&
    last.number < MOST_SINGLE_SHIFTS
  ) {
    const target = tasmText(
      tokens.slice(
        0,
        tokens.findLastIndex(({ key }) => key === ','),
      ),
    );
    pass.generate(Array<string>(last.number).fill(`${mnemonic} ${target}, 1`));
    return true;
  }
  if (mnemonic !== 'push' || pushedSize(pass, written[0]) === 4) return false;
  pass.generate([
    'push ax',
    'push bp',
    'mov bp, sp',
    `mov word ptr [bp+2], ${tasmText(tokens)}`,
    'pop bp',
  ]);
  return true;
}

function assembleOne(
  pass: Pass,
  keyword: TasmToken,
  name: string,
  prefixes: Prefixes | undefined,
  cursor: TasmCursor,
): void {
  const start = cursor.index;
  const isSingle = REPEATS_PER_OPERAND.has(name) || name === 'call';
  const written = cursor.done
    ? []
    : isSingle
      ? [readOperand(pass, cursor)]
      : cursor.list(() => readOperand(pass, cursor));
  const tokens = cursor.tokens.slice(start, cursor.index);
  if (name === 'call' && !cursor.done) return callWithArguments(pass, tokens, cursor);
  if (!isSingle) cursor.expectEnd();
  if (isTransfer(name) && written.length === 1) {
    const instruction = transfer(pass, name, written[0]);
    return (
      instruction &&
      emit(pass, keyword, prefixes ? { ...instruction, prefixes } : instruction, written)
    );
  }
  const stem = written.length > 0 ? STRING_STEMS.get(name) : undefined;
  if (stem) {
    const type = DATA_DIRECTIVES.get(`d${name.slice(-1)}`);
    for (const each of written) if (!each.value.register) each.value = { ...each.value, type };
  }
  if (emulateForOlder(pass, name, written, tokens)) return;
  let mnemonic = stem ?? name;
  const operands = written.map((each, index) =>
    operandOf(pass, mnemonic, each, index, written.length),
  );
  if (name.startsWith('iret')) leaveProcedure(pass);
  if (name === 'ret') {
    const exit = leaveProcedure(pass);
    mnemonic = exit.mnemonic;
    if (operands.length === 0) operands.push(immediateOperand(pass, { number: exit.release }));
  }
  emit(pass, keyword, adapted(pass, { mnemonic, operands, prefixes }, written), written);
}

/** Assembles the instruction that the cursor is at. */
export function assembleInstruction(pass: Pass, cursor: TasmCursor): void {
  if (pass.structures.length > 0)
    fail('a structure cannot hold instructions', cursor.place, 'Is its ENDS missing?');
  let prefixes: Prefixes | undefined;
  let keyword = cursor.name('instruction');
  for (let prefix = PREFIXES.get(keyword.key); prefix; prefix = PREFIXES.get(keyword.key)) {
    prefixes = { ...prefixes, ...prefix };
    if (cursor.done) return emit(pass, keyword, { mnemonic: '', operands: [], prefixes }, []);
    keyword = cursor.name('instruction');
  }
  const [name, sizing] = SIZED.get(keyword.key) ?? [keyword.key];
  if (sizing) prefixes = { ...prefixes, ...sizing };
  do assembleOne(pass, keyword, name, prefixes, cursor);
  while (
    REPEATS_PER_OPERAND.has(name) &&
    !cursor.done &&
    ((name[0] === 'p' && cursor.accept(',')) || cursor.key() !== ',')
  );
  if (cursor.key() === ',')
    fail(`${name} takes one operand`, cursor.place, 'To add or subtract a number, use add or sub.');
}
