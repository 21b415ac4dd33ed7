/** The programs in probes/. Each has the answers of Bochs, or of DOSBox if it needs DOS, beside it. */
import { readdirSync, readFileSync } from 'node:fs';
import { assembled } from './programs';

const FOLDER = 'tests/pc/probes';

export const PROBES = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.asm'))
  .map((file) => file.slice(0, -'.asm'.length));

export const answersFile = (probe: string) => `${FOLDER}/${probe}.expected`;

export function probeProgram(probe: string, defines: Record<string, string> = {}) {
  const readFile = (file: string) => readFileSync(`${FOLDER}/${file}`, 'utf8');
  const source = readFile(`${probe}.asm`);
  return assembled(source, source.includes('%define DOS') ? 'com' : 'boot', { defines, readFile });
}
