import { readFileSync } from 'node:fs';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { Session } from '../../../src/lib/debugger/session';

const { program, diagnostics } = assembleText(
  readFileSync('tests/ui/figures/largest.asm', 'utf8'),
  {
    readFile: (name) => readFileSync(`content/include/${name}`),
  },
);
if (!program) throw new Error(JSON.stringify(diagnostics));

/** A session at one of the "at_" labels of largest.asm, by the rest of its name. */
export function largestAt(stop) {
  const session = new Session(program);
  if (session.run(100_000, { kind: 'label', label: `at_${stop}` }) !== 'goal')
    throw new Error(`largest.asm never reaches ${stop}.`);
  return session;
}
