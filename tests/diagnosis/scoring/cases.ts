/** Programs with one mistake each, for scoring the diagnosis: random one-line edits, and listed mistakes. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assemble } from '../../../src/lib/assembler/assemble';
import type { Program } from '../../../src/lib/assembler/program';
import { reassemble } from '../../../src/lib/assembler/reassemble';
import { Session } from '../../../src/lib/debugger/session';
import type { Repair } from '../../../src/lib/diagnosis/report';
import { Random } from '../../../src/lib/x86/random';

export interface Case {
  name: string;
  kind: 'removal' | 'number' | 'register' | 'listed';
  /** The program with the mistake, run until it went wrong. */
  session: Session;
  /** The lines that count as right. For a missing line they are its neighbours. */
  blame: number[];
  /** What the correct program shows. */
  output: string;
}

export const TUNING = 'tests/diagnosis/programs/tuning';
export const HELD_OUT = 'tests/diagnosis/programs/held-out';
/** The correct programs need fewer steps than the first number. One with a mistake may only be slower. */
const STEPS = 600_000;
const STEPS_OF_A_STALL = 30_000_000;

const CODE = /^(?:[^;'"]|'[^']*'|"[^"]*")*/;
const LABEL = /^\s*[\w.@?$]+:/;
const NUMBER = /(?<![\w.%'"])(0x[\da-f]+|\d[\da-f]*h|[01]+b|\d+)(?![\w'"])/gi;
const REGISTER_SETS = [
  'eax ebx ecx edx esi edi ebp esp',
  'ax bx cx dx si di bp sp',
  'al bl cl dl ah bh ch dh',
  'ds es ss fs gs',
].map((set) => set.split(' '));
const REGISTER = new RegExp(`(?<![\\w.'"])(${REGISTER_SETS.flat().join('|')})(?![\\w'"])`, 'gi');

export function programAt(main: string) {
  const readFile = (name: string) => (existsSync(name) ? readFileSync(name) : undefined);
  const { program, diagnostics } = assemble({ main, includeDirs: ['content/include'], readFile });
  if (!program) throw new Error(`${main}: ${diagnostics[0].message}`);
  return program;
}

export function sourcesIn(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => /\.asm$/i.test(name) && !name.endsWith('starter.asm'))
    .sort()
    .map((name) => join(folder, name));
}

function runOf(program: Program) {
  const session = new Session(program);
  session.run(STEPS);
  return session;
}

export const outputOf = ({ machine }: Session) =>
  `${machine.screen().join('\n')}\n${machine.debugOutput}`;

const withText = (program: Program, text: string) =>
  reassemble(program, { [program.mainFile]: text }).program;

/** The lines of the main file, in the order in which they first ran. */
function linesRun({ history, sourceMap, program }: Session) {
  const lines = history.journal.firstRuns
    .slice(0, 5000)
    .map(({ physical }) => sourceMap.lineAt(physical));
  return lines.flatMap((source) => (source?.file === program.mainFile ? [source.line] : []));
}

function otherNumber(text: string, random: Random) {
  const radix = /^0x|h$/i.test(text) ? 16 : /b$/i.test(text) ? 2 : 10;
  const digits = radix === 16 ? text.replace(/^0x|h$/i, '') : text.replace(/b$/i, '');
  const value = BigInt({ 16: '0x', 2: '0b', 10: '' }[radix] + digits);
  const place = random.between(0, digits.length - 1);
  const retyped =
    digits.slice(0, place) + random.between(0, radix - 1).toString(radix) + digits.slice(place + 1);
  const bit = 1n << BigInt(random.between(0, value.toString(2).length));
  const changed = random.pick([
    value + 1n,
    value ? value - 1n : 2n,
    value * 2n,
    value / 2n,
    value ^ bit,
    0n,
    undefined,
  ]);
  const written = changed?.toString(radix) ?? retyped;
  return radix === 10
    ? written
    : radix === 2
      ? `${written}b`
      : /h$/i.test(text)
        ? `0${written}h`
        : `0x${written}`;
}

/** The line's new text. A line that is removed leaves no trace but its label. */
function edited(line: string, kind: Case['kind'], random: Random) {
  const code = CODE.exec(line)![0];
  if (kind === 'removal') return LABEL.test(code) ? [LABEL.exec(code)![0]] : [];
  const matches = [...code.matchAll(kind === 'number' ? NUMBER : REGISTER)];
  if (matches.length === 0) return [line];
  const { 0: text, index } = random.pick(matches);
  const register = () =>
    random.pick(REGISTER_SETS.find((set) => set.includes(text.toLowerCase()))!);
  const other =
    kind === 'number'
      ? otherNumber(text, random)
      : text === text.toLowerCase()
        ? register()
        : register().toUpperCase();
  return [line.slice(0, index) + other + line.slice(index + text.length)];
}

/**
 * Draws edits until `count` of them crash or stall. That is decided without the diagnosis: the machine
 * shuts down, or the program never reaches its last line and runs on, faults otherwise, or sleeps for ever.
 */
export function* randomEdits(files: string[], seed: string, count: number): Generator<Case> {
  const random = new Random(seed);
  const originals = files.flatMap((file) => {
    const program = programAt(file);
    const run = runOf(program);
    const lines = linesRun(run);
    const isSettled = run.end
      ? run.end !== 'shutdown'
      : run.history.journal.firstRuns.at(-1)!.step < STEPS / 4;
    return isSettled
      ? [
          {
            file,
            program,
            lines,
            output: outputOf(run),
            faults: run.exceptions.map(({ rule }) => rule).join(),
          },
        ]
      : [];
  });
  const seen = new Set<string>();
  for (let found = 0; found < count;) {
    const { file, program: original, lines: ran, output, faults } = random.pick(originals);
    const lines = original.files[original.mainFile].split('\n');
    const at = random.between(0, lines.length - 1);
    const kind = random.pick(['removal', 'number', 'register'] as const);
    const replacement = edited(lines[at], kind, random);
    const name = `${file}:${at + 1} \`${CODE.exec(lines[at])![0].trim()}\` as \`${CODE.exec(replacement[0] ?? '')![0].trim()}\``;
    if (replacement[0] === lines[at] || !CODE.exec(lines[at])![0].trim() || seen.has(name))
      continue;
    seen.add(name);
    const changed = lines.toSpliced(at, 1, ...replacement);
    const program = withText(original, changed.join('\n'));
    if (!program || Buffer.compare(program.bytes, original.bytes) === 0) continue;
    const run = runOf(program);
    const before = (line = 0) => (line > at && replacement.length === 0 ? line + 1 : line);
    const last = ran.findLast((line) => line !== at + 1);
    const reachesLast = () => linesRun(run).some((line) => before(line) === last);
    if (!run.end && !reachesLast()) run.run(STEPS_OF_A_STALL);
    const finishes = reachesLast();
    const sleeps =
      run.end === 'halt' &&
      run.currentLine?.file === program.mainFile &&
      ran.includes(before(run.currentLine.line));
    const faultsOtherwise = run.exceptions.map(({ rule }) => rule).join() !== faults;
    if (run.end !== 'shutdown' && (finishes || (run.end && !sleeps && !faultsOtherwise))) continue;
    const hasCode = (line: string) => CODE.exec(line)![0].trim() !== '';
    const above = changed.findLastIndex((line, index) => index < at && hasCode(line));
    const below = changed.findIndex(
      (line, index) => index >= at + replacement.length && hasCode(line),
    );
    const blame = kind === 'removal' ? [above, below, ...replacement.map(() => at)] : [at];
    found++;
    yield { name, kind, session: run, blame: blame.map((index) => index + 1), output };
  }
}

/** The mistakes in a folder's mistakes.json. */
export function* listedMistakes(folder: string): Generator<Case> {
  const list: { file: string; what: string; right: string; wrong: string; blame: number[] }[] =
    JSON.parse(readFileSync(join(folder, 'mistakes.json'), 'utf8'));
  for (const { file, what, right, wrong, blame } of list) {
    const original = programAt(join(folder, file));
    const program = withText(
      original,
      original.files[original.mainFile].replace(right, () => wrong),
    )!;
    const output = outputOf(runOf(original));
    yield { name: `${file}: ${what}`, kind: 'listed', session: runOf(program), blame, output };
  }
}

/** What the program shows once a repair is made. */
export function outputWith({ program }: Session, { file, line, text }: Repair) {
  const lines = program.files[file].split('\n').with(line - 1, text);
  const session = runOf(reassemble(program, { [file]: lines.join('\n') }).program!);
  if (!session.end) session.run(STEPS_OF_A_STALL);
  return outputOf(session);
}
