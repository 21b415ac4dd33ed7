import { readFileSync } from 'node:fs';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { Session } from '../../../src/lib/debugger/session';

export const TOUR_PATH = 'tests/ui/figures/tour.asm';

const { program, diagnostics } = assembleText(readFileSync(TOUR_PATH, 'utf8'));
if (!program) throw new Error(JSON.stringify(diagnostics));
export const tour = program;

/** The step at which the tour first meets each "at_" label, by the rest of its name, and each IRQ. */
export const STOPS = (() => {
  const session = new Session(tour);
  const labels = tour.symbols.filter(({ name }) => /^at_\w+$/.test(name));
  const stops = {};
  while (!session.end) {
    const { step, linear, pcEvents } = session.step();
    const irq = pcEvents.find(({ action }) => action === 'acknowledge');
    const name = irq
      ? `irq${irq.irq}`
      : labels.find(({ value }) => value === linear)?.name.slice(3);
    if (name) stops[name] ??= step;
  }
  return stops;
})();

export function sessionAt(stop) {
  if (!(stop in STOPS)) throw new Error(`The tour never reaches ${stop}.`);
  const session = new Session(tour);
  session.run(STOPS[stop]);
  return session;
}
