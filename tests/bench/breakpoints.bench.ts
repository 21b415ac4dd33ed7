/** The speed of a run with each kind of breakpoint, none of which is ever met. */
import type { LineBreakpoint, Watch } from '../../src/lib/debugger/breakpoints';
import { Session } from '../../src/lib/debugger/session';
import { finderOf, lineOf, previousStop } from '../debugger/stopping';
import { comProgram } from '../pc/programs';
import type { Measure } from './measure';

/** The largest piece that a page asks for. */
const SLICE = 25_000;
const MILLION = 1_000_000;

const LOOP = comProgram(`
again:  add ax, [used]
        xor bx, ax
        mov [used], bx
        dec cx
        jmp again
        times 64 db 0
used:   dw 1
        times 64 db 0
unused: dw 0`);

const onUnused = (access: 'write' | 'any'): Watch[] => [
  { kind: 'data', name: 'unused', label: 'unused', offset: 0, access },
];

/** Milliseconds of processor time that `work` takes. */
function timed(work: () => unknown) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

function measure(name: string, steps: number, watches: Watch[], condition?: string): Measure[] {
  const session = new Session(LOOP);
  const lines: LineBreakpoint[] = condition ? [{ ...lineOf(session, 'dec cx'), condition }] : [];
  session.setBreakpoints(lines);
  const finder = finderOf(session, watches);
  const test = watches.length + lines.length > 0 ? finder : undefined;
  const forwards = timed(() => {
    while (session.position < steps) session.run(SLICE, undefined, undefined, test);
  });
  const backwards = timed(() => previousStop(finder, SLICE));
  const unit = 'million steps/s';
  return [
    { name: `${name}, forwards`, value: steps / forwards / 1000, unit },
    { name: `${name}, backwards`, value: steps / backwards / 1000, unit },
  ];
}

export default async function (): Promise<Measure[]> {
  return [
    ...measure('No breakpoint', 100 * MILLION, []),
    ...measure('Stop on write', 100 * MILLION, onUnused('write')),
    ...measure('Stop on access', 5 * MILLION, onUnused('any')),
    ...measure('A condition on one line in five', 2 * MILLION, [], 'dx == 0x1234'),
    ...measure('Stop on change', MILLION, [{ kind: 'value', expression: 'dx', stops: true }]),
  ];
}
