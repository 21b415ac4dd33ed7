/**
 * Emulation speed with history on, beside Bochs when it is installed. Each workload runs with
 * ROUNDS=1 and ROUNDS=9, and the difference in processor time counts, which leaves out start-up.
 * `WORKLOADS="a.asm b.asm"` times other NASM boot programs that take ROUNDS and end as these do.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { assemble } from '../../src/lib/assembler/assemble';
import type { Program } from '../../src/lib/assembler/program';
import { Session } from '../../src/lib/debugger/session';
import { hasBochs, timeOnBochs } from '../oracle/bochs';
import { median, type Measure } from './measure';

const FOLDER = 'tests/bench/workloads';
const REPEATS = 3;
/** Against Bochs. */
const TARGET = 1.5;
const TARGET_IN_REAL_MODE = 1;

function build(file: string, rounds: number) {
  const { program, diagnostics } = assemble({
    main: basename(file),
    defines: { ROUNDS: String(rounds) },
    readFile: (name) => {
      const path = join(dirname(file), name);
      return existsSync(path) ? readFileSync(path) : undefined;
    },
  });
  if (!program) throw new Error(`${file}: ${diagnostics[0].message}`);
  return program;
}

function runHere(program: Program) {
  const start = process.cpuUsage();
  const session = new Session(program);
  session.run(2e9);
  const { user, system } = process.cpuUsage(start);
  return {
    seconds: (user + system) / 1e6,
    steps: session.position,
    output: session.machine.debugOutput,
  };
}

function measure(file: string): Measure[] {
  const name = basename(file, '.asm');
  const [short, long] = [build(file, 1), build(file, 9)];
  // The compiler must have seen the workload, or its time would count against the short run only.
  runHere(short);
  const rounds = Array.from({ length: REPEATS }, () => {
    const [a, b] = [runHere(short), runHere(long)];
    const ours = { steps: b.steps - a.steps, seconds: b.seconds - a.seconds };
    if (!hasBochs()) return { ...ours, bochs: NaN };
    const [c, d] = [timeOnBochs('boot', short.bytes), timeOnBochs('boot', long.bytes)];
    if (!b.output || !d.output.includes(b.output))
      throw new Error(`${name} ends otherwise on Bochs.`);
    return { ...ours, bochs: d.seconds - c.seconds };
  });
  const atLeast = name === 'real-mode' ? TARGET_IN_REAL_MODE : TARGET;
  const rate = median(rounds.map(({ steps, seconds }) => steps / seconds / 1e6));
  const ratio = median(rounds.map(({ bochs, seconds }) => bochs / seconds));
  return [
    { name, value: rate, unit: 'M steps/s' },
    ...(hasBochs() ? [{ name: `${name}, against Bochs`, value: ratio, unit: '×', atLeast }] : []),
  ];
}

/** V8 compiles the emulator for the code that it has seen, so no workload may follow another. */
function measureInOwnProcess(file: string): Measure[] {
  const child = spawnSync(process.execPath, process.argv.slice(1), {
    env: { ...process.env, WORKLOADS: file },
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
  });
  if (child.status !== 0) throw new Error(`${file} could not be timed.`);
  return JSON.parse(String(child.output[3]));
}

export default async function speed() {
  const own = readdirSync(FOLDER).filter((file) => file.endsWith('.asm'));
  const files = process.env.WORKLOADS?.trim().split(/\s+/) ?? own.map((file) => join(FOLDER, file));
  return files.length === 1 ? measure(files[0]) : files.flatMap(measureInOwnProcess);
}
