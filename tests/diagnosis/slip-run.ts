import { existsSync, readFileSync } from 'node:fs';
import { assemble } from '../../src/lib/assembler/assemble';
import { diagnose } from '../../src/lib/diagnosis/diagnose';
import { Session } from '../../src/lib/debugger/session';
import type { Slip } from './slips';

const STEPS = 150_000;

/** Runs a program with a slip in it. A line that was left out is blamed on the code next to it. */
export function runWithSlip(main: string, [right, wrong]: Slip) {
  const lines = readFileSync(main, 'latin1')
    .split('\n')
    .map((line) => (line.includes("'") ? line : line.split(';')[0]).replace(/\s+/g, ' '));
  const index = lines.findIndex((line) => line.includes(right));
  if (index < 0) throw new Error(`${main} has no \`${right}\`.`);
  const text = lines.with(index, lines[index].replace(right, wrong)).join('\n');
  const { program, diagnostics } = assemble({
    main,
    includeDirs: ['content/include'],
    readFile: (name) =>
      name === main
        ? Buffer.from(text, 'latin1')
        : existsSync(name)
          ? readFileSync(name)
          : undefined,
  });
  if (!program) throw new Error(diagnostics[0].message);
  const session = new Session(program);
  session.run(STEPS);
  const before = lines.findLastIndex((line, at) => at < index && line.trim());
  const after = lines.findIndex((line, at) => at > index && line.trim());
  const blamed = (/^(\w+:)?$/.test(wrong) ? [index, before, after] : [index]).map((at) => at + 1);
  const { findings } = diagnose(session);
  const traced = findings
    .slice(0, 3)
    .flatMap(({ source, related }) => [source, ...related])
    .some((cited) => cited?.file === program.mainFile && blamed.includes(cited.line));
  return { session, findings, blamed, traced };
}
