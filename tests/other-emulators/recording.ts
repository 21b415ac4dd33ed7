import { readFileSync } from 'node:fs';
import { exceptionText, UD } from '../../src/lib/x86/exceptions';

export const RECORDING_FILE = new URL('recorded.json', import.meta.url);

/** What each emulator did, as `outcomeOf` writes it. `dosbox` is its default core. */
export type Outcomes = Record<'dosbox' | 'dosboxNormal' | 'qemu', string>;

/** By the name of the probe. */
export function readRecording(): Record<string, Outcomes> {
  return JSON.parse(readFileSync(RECORDING_FILE, 'utf8'));
}

/** `#GP`, `goes on: CS=0008 SS=0010 SP=6000 BX=0000`, or undefined if there is no report. */
export function outcomeOf(report: string): string | undefined {
  const words = report.match(/\b[0-9A-F]{4}\b/g);
  if (words?.length !== 6) return undefined;
  const [vector, reached, cs, ss, sp, bx] = words;
  if (reached === '0000') return exceptionText(parseInt(vector, 16));
  if (parseInt(vector, 16) !== UD) return `${exceptionText(parseInt(vector, 16))} later`;
  return `goes on: CS=${cs} SS=${ss} SP=${sp} BX=${bx}`;
}

export const goesOn = (outcome: string) => outcome.startsWith('goes on');
