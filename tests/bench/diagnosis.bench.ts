/**
 * How often the diagnosis names the right line first, and how long it takes. `SEED` chooses the random
 * edits and `EDITS` their number. `PROGRAMS="a.asm b.asm"` edits other programs than the held-out ones.
 */
import { readFileSync } from 'node:fs';
import { Session } from '../../src/lib/debugger/session';
import { diagnose } from '../../src/lib/diagnosis/diagnose';
import {
  type Case,
  HELD_OUT,
  listedMistakes,
  outputWith,
  randomEdits,
  sourcesIn,
} from '../diagnosis/scoring/cases';
import { assembled } from '../pc/programs';
import { type Measure, median } from './measure';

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

function timedDiagnosis(session: Session) {
  const start = performance.now();
  let first: number | undefined;
  const [finding] = diagnose(session, {
    onProgress: () => (first ??= performance.now() - start),
  }).findings;
  const total = performance.now() - start;
  return { finding, first: first ?? total, total };
}

function score(cases: Iterable<Case>) {
  const results = [];
  for (const { kind, session, blame, output } of cases) {
    const { finding, first, total } = timedDiagnosis(session);
    const { source, repair } = finding ?? {};
    const isRight = source?.file === session.program.mainFile && blame.includes(source.line);
    results.push({
      kind,
      isRight,
      first,
      total,
      restores: repair && outputWith(session, repair) === output,
    });
  }
  return results;
}

const percent = (flags: unknown[]) => (100 * flags.filter(Boolean).length) / flags.length;
const slow = (times: number[]) => times.toSorted((a, b) => a - b)[Math.floor(times.length * 0.95)];

function longRun(): Measure[] {
  const source = LONG_KERNEL.replace('or al, 7', 'or al, 3');
  const session = new Session(assembled(source, 'boot'));
  session.run(Infinity);
  const { finding, first, total } = timedDiagnosis(session);
  const cited = [finding.source!, ...finding.related].map(({ line }) =>
    source.split('\n')[line - 1].trim(),
  );
  if (session.position < 1e7 || !cited.includes('or al, 3'))
    throw new Error(`It cited ${cited} after ${session.position} steps.`);
  return [
    {
      name: 'a crash after 10 million steps: first finding',
      value: first,
      unit: 'ms',
      atMost: 1000,
    },
    { name: 'the same, with its repairs', value: total, unit: 'ms', atMost: 5000 },
  ];
}

export default async function (): Promise<Measure[]> {
  const { SEED = String(Date.now()), EDITS = '200', PROGRAMS } = process.env;
  const long = longRun();
  const edits = score(
    randomEdits(PROGRAMS?.trim().split(/\s+/) ?? sourcesIn(HELD_OUT), SEED, Number(EDITS)),
  );
  const listed = PROGRAMS ? [] : score(listedMistakes(HELD_OUT));
  const rate = (name: string, results: typeof edits, atLeast?: number): Measure => ({
    name: `first line right, of ${results.length} ${name}`,
    value: percent(results.map(({ isRight }) => isRight)),
    unit: '%',
    atLeast,
  });
  const confirmed = edits.filter(({ restores }) => restores !== undefined);
  const [firsts, totals] = [edits.map(({ first }) => first), edits.map(({ total }) => total)];
  const proofs = confirmed.map(({ total }) => total);
  return [
    rate(`edits from the seed ${SEED}`, edits, 60),
    ...['removal', 'number', 'register'].map((kind) =>
      rate(
        `of them: ${kind}`,
        edits.filter((edit) => edit.kind === kind),
      ),
    ),
    rate('of them with a confirmed repair', confirmed),
    {
      name: 'those repairs that restore the output',
      value: percent(confirmed.map(({ restores }) => restores)),
      unit: '%',
      atLeast: 90,
    },
    ...(PROGRAMS ? [] : [rate('listed mistakes', listed)]),
    { name: 'first finding, median', value: median(firsts), unit: 'ms' },
    { name: 'first finding, 95th percentile', value: slow(firsts), unit: 'ms', atMost: 1000 },
    { name: 'with all repairs tried, median', value: median(totals), unit: 'ms' },
    { name: 'with all repairs tried, 95th percentile', value: slow(totals), unit: 'ms' },
    { name: 'confirmed finding, median', value: median(proofs), unit: 'ms' },
    { name: 'confirmed finding, 95th percentile', value: slow(proofs), unit: 'ms', atMost: 5000 },
    ...long,
  ];
}
