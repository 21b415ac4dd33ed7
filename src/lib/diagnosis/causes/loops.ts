/** A loop that runs off the end of its memory. */
import { sameLine } from '../../assembler/program';
import { ECX } from '../../cpu/state/registers';
import { eventsOf } from '../../cpu/trace';
import { dataInputs, operandAccesses } from '../flow';
import { isConditionalJump, type Lead, leadOf, leadThrough, noteLead } from '../leads';
import type { Note } from '../logbook';
import type { ObservedStep } from '../replay';
import type { Inquiry } from '../review';
import { loadedSpot, registerSpot, registerSpots } from '../spots';
import { pointAtSuspect, sentences } from '../suspicion';
import { capitalised, lineName, quoted } from '../wording';
import type { RootCause, Symptom } from './cause';

const LONGEST_ROUND = 40;
/** Writes to a register are searched for about this far back. */
const LONG_LOOP = 4000;

/** What decides whether a round of a loop is its last. `entry` is a step at which to ask for the count. */
function exitLeads({ tracer, replay }: Inquiry, round: ObservedStep[], entry: number): Lead[] {
  return round.flatMap((moment) => {
    const { instruction } = moment;
    const ownLines = (lead: Lead): Lead => {
      const origins = lead.origins.filter(
        ({ source }) => !round.some((inside) => sameLine(inside.source, source)),
      );
      return {
        ...lead,
        origins: origins.map((origin, index) => ({
          ...origin,
          role: index ? origin.role : 'made',
          depth: origin.depth - origins[0].depth,
        })),
      };
    };
    if (instruction?.repeat || instruction?.form.mnemonic.startsWith('loop'))
      return [ownLines(leadOf(tracer, 'count', [registerSpot(ECX, 0b11)], entry))];
    if (!isConditionalJump(moment)) return [];
    const test = replay.moment(moment.step - 1);
    const reads = round.flatMap((reader) =>
      operandAccesses(reader, false).flatMap(({ purpose, segment }) =>
        purpose === 'data' && segment && reader.registerUse.written & test.registerUse.read
          ? [
              leadThrough(tracer, 'tested-data', reader, [], 0.5),
              leadOf(tracer, 'tested-segment', [loadedSpot(segment.register)], reader.step, 0.45),
              ownLines(
                leadOf(
                  tracer,
                  'tested-address',
                  registerSpots(reader.registerUse.addressing),
                  entry,
                  0.6,
                ),
              ),
            ]
          : [],
      ),
    );
    return [
      leadThrough(tracer, 'loop-test', test, [], 0.9),
      leadThrough(tracer, 'loop-jump', moment, [], 0.8),
      ownLines(leadOf(tracer, 'tested-value', dataInputs(test), test.step, 0.4)),
      ...reads,
    ];
  });
}

/** A loop that tests what it reads, and read the same place in the round before, cannot find its end. */
function stillReadLeads({ tracer, debugInfo }: Inquiry, round: ObservedStep[]): Lead[] {
  const end = round[0].step + round.length;
  const notes = tracer.logbook.between(end - round.length, end);
  const earlier = tracer.logbook.between(end - 2 * round.length, end - round.length);
  const still = notes.find(
    ({ data: [read], linear, use }) =>
      read &&
      !read.write &&
      use.addressing !== 0 &&
      earlier.some((other) => other.linear === linear && other.data[0]?.physical === read.physical),
  );
  const back = notes.find((note, index) => (notes[index + 1] ?? notes[0]).linear < note.linear);
  if (!still || !back || notes.some(({ mnemonic }) => mnemonic.startsWith('loop'))) return [];
  const says = `${capitalised(quoted(debugInfo, still.source))} reads the same address in every round: move its pointer on before ${lineName(debugInfo, back.source)}.`;
  return [{ ...noteLead('round-end', back, 1.2), says }, noteLead('read', still, 0.8)];
}

/** An access that had worked in the round before: the limit may be right, and the loop too long. */
export function overrun(inquiry: Inquiry, { step }: Symptom): RootCause | undefined {
  const { tracer, replay, debugInfo } = inquiry;
  const fault = replay.moment(step);
  const failed = eventsOf(fault.events, 'access').find(({ physical }) => physical === null);
  if (failed?.purpose !== 'data') return undefined;
  const steps = [...replay.between(step - LONGEST_ROUND, step)];
  const start = steps.findLastIndex(({ linear }) => linear === fault.linear);
  if (start < 0 || eventsOf(steps[start].events, 'exception').length > 0) return undefined;
  const round = steps.slice(start);
  const { notes } = tracer.logbook;
  const inLoop = ({ linear }: Note): boolean => round.some((moment) => moment.linear === linear);
  const first = notes.find(inLoop)?.step ?? step;
  const entry = step - first > LONG_LOOP ? first : step;
  const exits = exitLeads(inquiry, round, entry);
  if (exits.length === 0) return undefined;
  const setUp = notes.filter((note) => note.step < entry && !inLoop(note)).slice(-3);
  const leads = [
    ...stillReadLeads(inquiry, round),
    ...exits,
    ...setUp.map((note) => noteLead('loop-start', note, 0.3)),
  ];
  const message = sentences(
    `${capitalised(quoted(debugInfo, fault.source))} worked in the earlier rounds of its loop, and then ran off the end of its ${failed.linear === null ? 'segment' : 'pages'}. If there is room enough, the loop starts in the wrong place or does not stop in time.`,
    pointAtSuspect(debugInfo, leads, fault.source),
  );
  return { id: 'loop-overrun', step, message, leads, doubtful: true };
}
