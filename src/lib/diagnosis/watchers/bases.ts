/** A DOS program is not loaded at 0, so the base of its data segment has to be filled in at run time. */
import { spanAt } from '../../assembler/program';
import { eventsOf } from '../../cpu/trace';
import { hex16 } from '../../x86/hex';
import { leadOf } from '../leads';
import { missingStoreLeads } from '../missing-store';
import type { Inquiry, Watcher } from '../review';
import { loadedSpot } from '../spots';
import { type Explanation, pointAtSuspect, sentences } from '../suspicion';
import { capitalised, quoted } from '../wording';

/** A longer segment at 0 is a flat one, made to reach the whole of memory. */
const LONGEST_OWN_LIMIT = 0xffff;
/** A program may well read the BIOS's data, at an offset that happens to be a label's too. */
const BIOS_DATA = { first: 0x400, end: 0x500 };

export function watchDataBase(inquiry: Inquiry): Watcher {
  const { tracer, image, debugInfo, machine } = inquiry;
  const isDos = image.kind === 'com' || image.kind === 'exe';
  const variables = new Map(
    debugInfo.symbols
      .filter(
        ({ offset }) => isDos && offset !== undefined && spanAt(debugInfo, offset)?.kind === 'data',
      )
      .filter(({ value }) => value > 0 && (value < BIOS_DATA.first || value >= BIOS_DATA.end))
      .map(({ value, name }) => [value, name]),
  );
  return {
    observe({ events, step, source }) {
      const { cs, ds, mode } = machine.cpu;
      if (mode !== 'protected' || ds.base !== 0 || cs.base === 0 || ds.limit > LONGEST_OWN_LIMIT)
        return;
      const offset = eventsOf(events, 'access').find(
        ({ purpose, segment }) => purpose === 'data' && segment?.register === 'ds',
      )?.offset;
      const name = variables.get(offset ?? 0);
      if (!name || !ds.usable) return;
      const explain = (): Explanation => {
        const leads = [
          leadOf(tracer, { id: 'base-of', value: 'DS' }, [loadedSpot('ds', 'base')], step),
        ];
        const message = sentences(
          `${capitalised(quoted(debugInfo, source))} uses offset ${hex16(offset ?? 0)}, that of \`${name}\`, in a segment with base 0, and the program is not there.`,
          "The descriptor needs the program's segment × 16 as its base.",
          pointAtSuspect(debugInfo, leads, source),
        );
        return {
          message,
          cited: [source],
          leads: [...leads, ...missingStoreLeads(tracer, leads, step)],
        };
      };
      inquiry.suspect({ id: 'data-base-zero', step, explain });
    },
  };
}
