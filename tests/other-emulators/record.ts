/**
 * `npx tsx tests/other-emulators/record.ts [RULE...]` runs the probes on DOSBox and QEMU, and keeps
 * what each did. Every probe gets an emulator of its own, because it may stop or damage it.
 */
import { writeFileSync } from 'node:fs';
import { runOnDosbox } from '../oracle/dosbox';
import { runOnQemu } from '../oracle/qemu';
import { bootImageOf, comFileOf, PROBES, type Probe } from './probes';
import { outcomeOf, readRecording, RECORDING_FILE, type Outcomes } from './recording';

const TIMEOUT_SECONDS = 20;
/** DOSBox spends most of a run waiting, with its logo on the screen. */
const AT_ONCE = 6;

function describe(run: { output: string; printed: string; timedOut: boolean }): string {
  const error = /Exit to error: (.*)/.exec(run.printed)?.[1].trim();
  const ending = error ? `quits: ${error}` : 'quits';
  return outcomeOf(run.output) ?? (run.timedOut ? 'hangs' : ending);
}

async function outcomesOf(probe: Probe): Promise<Outcomes> {
  const program = comFileOf(probe);
  return {
    dosbox: describe(await runOnDosbox(program, 'REPORT.TXT', 'auto', TIMEOUT_SECONDS)),
    dosboxNormal: describe(await runOnDosbox(program, 'REPORT.TXT', 'normal', TIMEOUT_SECONDS)),
    qemu: describe(await runOnQemu(bootImageOf(probe), TIMEOUT_SECONDS)),
  };
}

const chosen = process.argv.slice(2);
const waiting = PROBES.filter(({ rule }) => chosen.length === 0 || chosen.includes(rule));
const recording = chosen.length > 0 ? readRecording() : {};

async function work() {
  for (let probe; (probe = waiting.shift());) {
    recording[probe.name] = await outcomesOf(probe);
    console.log([probe.name, ...Object.values(recording[probe.name])].join(' | '));
  }
}

await Promise.all(Array.from({ length: AT_ONCE }, work));
const inOrder = Object.fromEntries(PROBES.map(({ name }) => [name, recording[name]]));
writeFileSync(RECORDING_FILE, `${JSON.stringify(inOrder, null, 2)}\n`);
