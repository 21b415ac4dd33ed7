/** Watches for addresses that miss what they name, because a base or a segment register is wrong. */
import { spanAt } from '../../assembler/program';
import { groupBy } from '../../base/lists';
import { ESP } from '../../cpu/state/registers';
import { eventsOf } from '../../cpu/trace';
import type { StepTrace } from '../../debugger/step-trace';
import { formatAddress } from '../../x86/address';
import { quotedCode } from '../places';
import { operandAccesses } from '../slice/flow';
import { lineSeeds, stepSeeds, valueSeed } from '../slice/slice';
import { loadedSpot, registerSpot } from '../slice/spots';
import { segmentLoads } from './failed-check';
import type { Watcher } from './review';
import type { Evidence, Inquiry } from './symptom';
import { likeliestTable, soundEntries } from './tables';

/** `table + 6` still means the table. */
const LONGEST_FIELD_OFFSET = 64;
/** A longer segment at 0 is a flat one, made to reach the whole of memory. */
const LONGEST_OWN_LIMIT = 0xffff;
const ORIGINS = { texts: ['org 7C00h', 'org 100h'], from: 0, to: 0 };
const NAME = /[\w.@?$]+/g;

/** A line that names a variable should reach it. Correct programs break this too, so it needs more evidence. */
export function watchVariables(inquiry: Inquiry): Watcher {
  const { debugInfo, sourceMap, isDos, replay, crashStep } = inquiry;
  const variables = groupBy(
    debugInfo.symbols.filter(
      ({ offset }) => offset !== undefined && spanAt(debugInfo, offset)?.kind !== 'code',
    ),
    ({ name }) => name.toLowerCase(),
  );
  const seen = new Set<number>();
  return {
    observe({ step, events, source, linear }: StepTrace) {
      const access = eventsOf(events, 'access').find(({ purpose }) => purpose === 'data');
      if (!access?.segment || access.pages.length > 0 || !source || seen.has(linear)) return;
      seen.add(linear);
      // Data that runs as code names nothing.
      if (inquiry.logbook.firstRun(linear)?.span?.kind === 'data') return;
      const { register, base, limit } = access.segment;
      const offset = access.offset ?? 0;
      const variable = (quotedCode(debugInfo, source).toLowerCase().match(NAME) ?? [])
        .flatMap((name) => variables.get(name) ?? [])
        .find(({ value }) => offset >= value && offset < value + LONGEST_FIELD_OFFSET);
      const address = sourceMap.addressOf(variable?.offset ?? Infinity);
      if (
        variable?.offset === undefined ||
        address === undefined ||
        address - variable.value === base
      )
        return;
      if (sourceMap.offsetAt(base + offset) === variable.offset + offset - variable.value) return;
      // A program that has copied itself finds its variables in the copy.
      const code = inquiry.logbook.firstRun(linear)?.span;
      const moved = linear - (sourceMap.addressOf(code?.offset ?? Infinity) ?? linear);
      if (moved !== 0 && base + variable.value - address === moved) return;
      const lacksBase =
        isDos && access.mode === 'protected' && base === 0 && limit <= LONGEST_OWN_LIMIT;
      inquiry.suspect(lacksBase ? 'data-base-zero' : 'wrong-segment', step, () => {
        const goesWrong =
          crashStep !== undefined ||
          inquiry.fails ||
          inquiry.suspicions.some(({ derails }) => derails);
        if (!lacksBase && !goesWrong) return undefined;
        const { cpu } = replay.at(step);
        const { loadedAt } = cpu[register];
        const entered = cpu.cs.loadedAt;
        const name = register.toUpperCase();
        const isInherited =
          loadedAt < entered && eventsOf(replay.moment(entered).events, 'interrupt').length > 0;
        const wanted = address - variable.value;
        return {
          happened: `${inquiry.name(step)} names \`${variable.name}\`, which is at ${formatAddress(address)}. It reaches ${formatAddress(base + offset)} instead, because the base of ${name} is ${formatAddress(base)}.`,
          why: isInherited
            ? `An interrupt loads only CS, so a handler runs with the ${name} of the code that it interrupted. It has to load its own.`
            : `The base of the segment and the offset of a label have to add up to its address. Here that needs the base ${formatAddress(wanted)}.`,
          seeds: isInherited
            ? lineSeeds(replay.moment(entered + 1).source)
            : [
                valueSeed([loadedSpot(register), loadedSpot(register, 'base')], step),
                ...stepSeeds(step, 1),
              ],
          missing: [
            {
              texts: segmentLoads(register),
              from: Math.max(isInherited ? entered : loadedAt, 0),
              to: step,
            },
            ORIGINS,
          ],
          wanted: [
            { actual: base, wanted },
            { actual: base / 16, wanted: wanted / 16 },
            { actual: variable.value, wanted: address - base },
          ].map((pair) => ({ ...pair, isAddress: true })),
        };
      });
    },
  };
}

/** In a run that crashes, GDTR or IDTR is used while it points at no table, and the program has one elsewhere. */
export function watchTableBases(inquiry: Inquiry): Watcher {
  const { replay, sourceMap, crashStep } = inquiry;
  return {
    observe({ step }) {
      if (step !== crashStep) return;
      inquiry.suspect('wrong-base', step, () => {
        const [read] = eventsOf(replay.moment(step).events, 'descriptor').filter(
          ({ table }) => table !== 'ldt',
        );
        const register = read?.table === 'idt' ? 'idtr' : 'gdtr';
        const { cpu } = replay.at(step);
        const { base, loadedAt } = cpu[register];
        const table =
          read &&
          loadedAt >= 0 &&
          soundEntries(cpu, register, base) === 0 &&
          likeliestTable(cpu, sourceMap, register);
        if (!table || table.address === base) return undefined;
        const [operand] = operandAccesses(replay.moment(loadedAt), false);
        const fields = [`dw $ - ${table.name} - 1`, `dd ${table.name}`];
        const beside = sourceMap.spanAt(operand?.physical ?? -1);
        return {
          happened: `${register.toUpperCase()} has the base ${formatAddress(base)}, where there is no table. The table \`${table.name}\` is at ${formatAddress(table.address)}.`,
          why: 'LGDT and LIDT read a limit of 2 bytes, and then a base of 4 bytes. The base is a linear address: segment × 16 + offset.',
          seeds: [
            valueSeed([loadedSpot(register, 'base')], step),
            valueSeed([loadedSpot(register, 'limit')], step, 2),
          ],
          missing: [ORIGINS, { texts: fields, from: 0, to: 0, beside }],
          wanted: [{ actual: base, wanted: table.address, isAddress: true }],
        };
      });
    },
  };
}

/** The step that crashed read a table entry, and the last write to that entry was a push. */
export function watchStackInTables(inquiry: Inquiry): Watcher {
  const { tracer, replay, sourceMap, crashStep } = inquiry;
  const explain = (step: number): Evidence | undefined => {
    const reads = eventsOf(replay.moment(step).events, 'access').filter(
      ({ write, purpose }) => !write && ['descriptor', 'idt', 'tss'].includes(purpose),
    );
    for (const { physical } of reads) {
      const written = tracer.search.memory(physical ?? 0, step);
      const push =
        written < 0
          ? undefined
          : operandAccesses(replay.moment(written), true).find(
              ({ purpose }) => purpose === 'stack',
            );
      if (!push || physical === null) continue;
      const top = tracer.lastWrites(registerSpot(ESP, 1), written, true)[0].step ?? -1;
      const { cpu } = replay.at(top + 1);
      const room = sourceMap.spanAt(cpu.ss.base + (cpu.ss.big ? cpu.esp : cpu.esp & 0xffff) - 1);
      return {
        happened: `${inquiry.name(written)} pushes over an entry of one of the processor's tables, at ${formatAddress(physical)}.`,
        why: 'A stack grows downwards. If it has too little room, it writes over whatever lies below it.',
        seeds: [
          ...lineSeeds(room),
          ...stepSeeds(top),
          ...lineSeeds(replay.moment(written).source, 2),
        ],
        wanted: room ? [{ actual: room.length, wanted: 4 * room.length }] : [],
      };
    }
    return undefined;
  };
  return {
    observe: ({ step }) =>
      void (step === crashStep && inquiry.suspect('stack-overrun', step, () => explain(step))),
  };
}
