import { COLUMNS, ROWS } from '../../../pc/devices/video';
import type { PicRegisters } from '../../../pc/events';
import type { Machine } from '../../../pc/machine';
import { glyphOf } from '../../../x86/code-pages';
import type { Image } from '../../../x86/image';
import { ExpressionError } from '../error';
import { BOOLEAN, COUNT, listType, member, NUMBER, recordType, spend, TEXT } from '../types';
import type { Builtin, Member, Members, Scope, Type, Value } from '../types';

const SCREEN_WORK = ROWS * COLUMNS;
const SPACE = 0x20;

function ofMachine(
  type: Type,
  doc: string,
  read: (machine: Machine) => Value | number | undefined,
): Member {
  return member(type, doc, (_, { session }) => read(session.machine));
}

function screenRows(scope: Scope): string[] {
  spend(scope, SCREEN_WORK);
  return scope.session.machine.screen();
}

/** Character and attribute bytes, from a place to the end of the screen. */
function cellsFrom(row: Value, column: Value, scope: Scope): Uint8Array {
  const [y, x] = [Number(row), Number(column)];
  if (y < 0 || y >= ROWS || x < 0 || x >= COLUMNS) {
    throw new ExpressionError(
      `The screen has rows 0 to ${ROWS - 1} and columns 0 to ${COLUMNS - 1}.`,
    );
  }
  spend(scope, SCREEN_WORK / 10);
  return scope.session.machine.screenCells().subarray((y * COLUMNS + x) * 2);
}

/** This many bytes in a row, one of them a control code, are unlikely to match the code by chance. */
const CODE_EVIDENCE = 3;

/** A text with no end marker, or a wrong pointer to one, puts the program's code on the screen. */
function showsCode(scope: Scope): boolean {
  const { bytes: original, spans } = scope.session.debugInfo;
  const shown = cellsFrom(0n, 0n, scope).filter((_, index) => index % 2 === 0);
  const isControl = (byte: number): boolean => byte > 0 && byte < SPACE;
  if (!shown.some(isControl)) return false;
  spend(scope, SCREEN_WORK + original.length / 8);
  const text = String.fromCharCode(...shown);
  return spans.some(
    ({ kind, offset, length }) =>
      kind === 'code' &&
      Array.from({ length }, (_, i) =>
        original.subarray(offset + i, offset + i + CODE_EVIDENCE),
      ).some(
        (bytes) =>
          bytes.length === CODE_EVIDENCE &&
          !bytes.includes(0) &&
          bytes.some(isControl) &&
          text.includes(String.fromCharCode(...bytes)),
      ),
  );
}

interface Sound {
  hertz: number;
  step: number;
  milliseconds: number;
}

function sounds({ tones, seconds: now }: Machine): Sound[] {
  return tones
    .map(({ hertz, step, seconds }, index) => ({
      hertz: Math.round(hertz),
      step,
      milliseconds: Math.floor(((tones[index + 1]?.seconds ?? now) - seconds) * 1000),
    }))
    .filter(({ hertz }) => hertz > 0);
}

const SOUND = recordType<Sound>('tone', {
  hertz: member(COUNT, 'Its pitch', ({ hertz }) => hertz),
  step: member(COUNT, 'The step at which it began', ({ step }) => step),
  milliseconds: member(
    COUNT,
    'How long it lasted, or has so far',
    ({ milliseconds }) => milliseconds,
  ),
});

const PIC = recordType<PicRegisters>('interrupt controller', {
  base: member(NUMBER, 'The vector of its first line', ({ base }) => base),
  request: member(NUMBER, 'IRR: the lines that wait', ({ request }) => request),
  mask: member(NUMBER, 'IMR: the lines that are masked', ({ mask }) => mask),
  inService: member(
    NUMBER,
    'ISR: the lines that await an end of interrupt',
    ({ inService }) => inService,
  ),
});

const PC = recordType<Machine>('PC', {
  a20: member(BOOLEAN, 'Whether the A20 gate is open', ({ memory }) => memory.a20),
  master: member(PIC, 'The controller of IRQ 0 to 7', ({ pics }) => pics.registers().master),
  slave: member(PIC, 'The controller of IRQ 8 to 15', ({ pics }) => pics.registers().slave),
  speaker: member(
    COUNT,
    'The pitch that sounds now, in hertz, or none',
    ({ tone }) => tone && Math.round(tone),
  ),
  port61: member(
    NUMBER,
    'Bits 0 to 3 of port 61h, as last written',
    ({ pit }) => pit.state.systemControl,
  ),
  tones: member(listType(SOUND), 'The latest tones, oldest first', sounds),
  milliseconds: member(COUNT, 'Virtual time since the start', ({ seconds }) =>
    Math.floor(seconds * 1000),
  ),
  cursorRow: member(COUNT, 'From 0', (machine) => machine.cursor().row),
  cursorColumn: member(COUNT, 'From 0', (machine) => machine.cursor().column),
  exitCode: member(COUNT, 'What the program gave DOS, or none', ({ exitCode }) => exitCode),
});

const PROGRAM = recordType<Image>('program', {
  kind: member(TEXT, '"com", "exe", "boot" or "rom"', ({ kind }) => kind),
  size: member(COUNT, 'The length of its file in bytes', ({ bytes }) => bytes.length),
});

export const PC_NAMES: Members = {
  mode: ofMachine(TEXT, '"real", "protected", "v86" or "smm"', ({ cpu }) =>
    cpu.inSmm ? 'smm' : cpu.mode,
  ),
  cpl: ofMachine(NUMBER, 'The current privilege level', ({ cpu }) => cpu.cpl),
  steps: member(COUNT, 'How many steps have run', (_, { session }) => session.position),
  end: ofMachine(
    TEXT,
    '"exit", "halt", "shutdown" or "waiting-for-key"; none while it runs',
    ({ end }) => end,
  ),
  screen: member(listType(TEXT), 'The 25 rows of 80 characters', (_, scope) => screenRows(scope)),
  debugOutput: ofMachine(TEXT, 'Everything written to port E9h', ({ debugOutput }) => debugOutput),
  pc: ofMachine(PC, 'The devices around the processor', (machine) => machine),
  program: member(
    PROGRAM,
    'The program that was loaded',
    (_, { session }) => session.machine.image,
  ),
};

export const PC_FUNCTIONS: Record<string, Builtin> = {
  shows: {
    parameters: { text: 'text' },
    type: BOOLEAN,
    doc: 'Whether the text is anywhere on the screen',
    call: ([text], scope) =>
      screenRows(scope)
        .join('')
        .includes(text as string),
  },
  showsCode: {
    parameters: {},
    type: BOOLEAN,
    doc: "Whether bytes of the program's own instructions have been printed as text",
    call: (_, scope) => showsCode(scope),
  },
  screenText: {
    parameters: { row: 'number', column: 'number', length: 'number' },
    type: TEXT,
    doc: 'The characters on the screen from that place on, counting from 0',
    call([row, column, length], scope) {
      const cells = cellsFrom(row, column, scope).subarray(0, Math.max(0, Number(length)) * 2);
      const characters = cells.filter((_, index) => index % 2 === 0);
      return Array.from(characters, (byte) => glyphOf(byte, scope.session.machine.codePage)).join(
        '',
      );
    },
  },
  visible: {
    parameters: { row: 'number', column: 'number', length: 'number' },
    type: BOOLEAN,
    doc: 'Whether no character from that place on has the colour of its background',
    call([row, column, length], scope) {
      const cells = cellsFrom(row, column, scope).subarray(0, Math.max(0, Number(length)) * 2);
      const isHidden = (colours: number, index: number): boolean =>
        index % 2 === 1 && cells[index - 1] !== SPACE && ((colours >> 4) & 7) === (colours & 15);
      return !cells.some(isHidden);
    },
  },
  attribute: {
    parameters: { row: 'number', column: 'number' },
    type: NUMBER,
    doc: 'The colour byte of a cell of the screen',
    call: ([row, column], scope) => BigInt(cellsFrom(row, column, scope)[1]),
  },
};
