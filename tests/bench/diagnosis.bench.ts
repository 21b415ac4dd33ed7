/** A diagnosis after 10 million steps, with the mistake made before them. */
import { readFileSync } from 'node:fs';
import { diagnose } from '../../src/lib/diagnosis/diagnose';
import { Session } from '../../src/lib/debugger/session';
import { assembled } from '../pc/programs';
import { type Measure, timed } from './measure';

/** The loop keeps writing to the page that holds the tables, so no checkpoint can be passed over. */
const LONG_KERNEL = readFileSync('tests/diagnosis/kernel.asm', 'utf8').replace(
  'mov bp, USTACK',
  `mov ecx, 2500000
.busy:  add [0x7FFC], ecx
        push ecx
        pop eax
        loop .busy
        mov bp, USTACK`,
);

function measure(name: string, source: string, culprit?: string): Measure {
  const session = new Session(assembled(source, 'boot'));
  session.run(Infinity);
  let cited: string | undefined;
  const value = timed(() => {
    const [finding] = diagnose(session).findings;
    cited = finding && source.split('\n')[(finding.source?.line ?? 0) - 1].trim();
  });
  if (session.position < 1e7 || cited !== culprit)
    throw new Error(`${name}: cited ${cited} after ${session.position} steps`);
  return { name, value, unit: 'ms', atMost: 1000 };
}

export default async function (): Promise<Measure[]> {
  const kernelOnly = 'or al, 3';
  return [
    measure(
      'Diagnosis of a crash after 10 million steps, first call',
      LONG_KERNEL.replace('or al, 7', kernelOnly),
      kernelOnly,
    ),
    measure('Diagnosis of a correct run of 10 million steps', LONG_KERNEL),
  ];
}
