/** A value put in one register and taken from another, or taken from a register that nothing prepared. */
import type { DebugInfo } from '../../debugger/debug-info';
import { isConditionalJump, noteLead } from '../leads';
import type { Note } from '../logbook';
import { bytesIn, followValues, type RegisterRead, type RegisterValue } from '../register-values';
import type { Inquiry } from '../review';
import { isFromIncludedMacro, quotedStatement } from '../source-lines';
import { registerPartName } from '../spots';
import { capitalised } from '../wording';
import type { RootCause, Symptom } from './cause';

const MAKES_VALUE = /^(mov|movzx|lea|add|sub|or|and|shl|shr|sal|rol|ror|inc|dec)$/;
const STEPS_APART = 3;
/** A value made this shortly before a crash may only not have been used yet. */
const STEPS_TO_USE = 8;
/** A lead with less weight than this gives context only, so its steps are not searched. */
const SLIGHTEST_LEAD = 0.35;

function purposeOf({ mnemonic, instruction }: Note): string {
  return `${mnemonic} ${instruction?.operands[0].kind}`;
}

function isNeverSet({ value, reader }: RegisterRead): boolean {
  return (
    !value.writer &&
    !value.partlySet &&
    !reader.handsOver &&
    !/^(push|jmp|call)/.test(reader.mnemonic)
  );
}

/** The program never set the register, or set it for something else that has already used it. */
function isLeftOver(reading: RegisterRead): boolean {
  const { reader, index, value } = reading;
  const { writer, readers } = value;
  if (!writer?.source) return writer !== undefined || isNeverSet(reading);
  const wasMovedOn = bytesIn(writer.use.addressing, index) && writer.linear !== reader.linear;
  const isEarlierUse = (other: Note): boolean =>
    other.step < reader.step && purposeOf(other) !== purposeOf(reader);
  return Boolean(wasMovedOn) || readers.some(isEarlierUse);
}

function loadsSelector({ mnemonic, instruction }: Note): boolean {
  const { kind } = instruction?.operands[0] ?? {};
  return /^(ltr|lldt)$/.test(mnemonic) || (mnemonic === 'mov' && kind === 'segment');
}

function takes(debugInfo: DebugInfo, { reader, index, value }: RegisterRead): string {
  const name = registerPartName(index, bytesIn(reader.use.read | reader.use.addressing, index));
  const { source, span } = value.writer ?? {};
  const state = source
    ? ` as ${quotedStatement(debugInfo, source, span)} left it`
    : ', which the program has not set';
  return `${quotedStatement(debugInfo, reader.source, reader.span)} takes ${name}${state}`;
}

/** The values of the user's moves and sums that no run of their instruction has had read. */
function unusedValues(
  debugInfo: DebugInfo,
  values: RegisterValue[],
): (RegisterValue & { writer: Note })[] {
  const served = new Set(
    values
      .filter(({ readers, escaped }) => readers.length || escaped)
      .map(({ writer }) => writer?.linear),
  );
  return values.flatMap(({ writer, ...rest }) =>
    writer &&
    debugInfo.isUserCode(writer.source) &&
    !served.has(writer.linear) &&
    MAKES_VALUE.test(writer.mnemonic) &&
    !(writer.span && isFromIncludedMacro(debugInfo, writer.span)) &&
    writer.instruction?.operands[0].kind === 'register'
      ? [{ ...rest, writer }]
      : [],
  );
}

/** `narrowed` says that the leads are those of a cause, so that little else lies near them. */
export function wrongRegister(
  { tracer, debugInfo }: Inquiry,
  { step, leads }: Symptom,
  narrowed: boolean,
): RootCause | undefined {
  const { logbook } = tracer;
  const heaviest = Math.max(
    ...leads.filter(({ origins }) => origins.length).map(({ weight }) => weight),
  );
  const origins = leads
    .filter(({ weight }) => weight >= Math.min(SLIGHTEST_LEAD, heaviest))
    .flatMap((lead) => lead.origins);
  const trail = new Set([step, ...origins.flatMap((origin) => origin.step ?? [])]);
  // A store that was never made leaves no trail, so the slip may be anywhere.
  const lacksStore = leads.some((lead) => lead.lacksStore);
  const { values, readings } = followValues(logbook.between(0, step + 1));
  const own = readings.filter(
    ({ reader: { span, instruction } }) =>
      debugInfo.isUserCode(span) && span?.kind === 'code' && span.length === instruction?.length,
  );
  const isFirstRun = (note: Note): boolean =>
    logbook.notes.find(({ linear }) => linear === note.linear) === note;
  const onTrail = own.filter(
    ({ reader, value: { writer } }) =>
      trail.has(reader.step) && (!writer?.source || trail.has(writer.step)) && isFirstRun(reader),
  );
  const id = 'wrong-register';

  const unused = unusedValues(debugInfo, values).flatMap(
    ({ writer, index, replacer }): RootCause[] => {
      const isNear = (at: number): boolean => Math.abs(at - writer.step) <= STEPS_APART;
      const nearTrail = [...trail].some(isNear);
      if (writer.step === step || !(nearTrail || (lacksStore && replacer))) return [];
      const name = registerPartName(index, bytesIn(writer.use.written, index));
      const what = { id: 'name', value: name } as const;
      const opening = `${capitalised(quotedStatement(debugInfo, writer.source, writer.span))} puts a value in ${name} that nothing uses`;
      const cause = {
        id,
        step: writer.step,
        source: writer.source,
        leads: [noteLead(what, writer, 1), ...(replacer ? [noteLead(what, replacer, 0.6)] : [])],
      };
      const next = onTrail.find((reading) => {
        const { reader, value } = reading;
        if (reader.step <= writer.step || !isNear(reader.step)) return false;
        // The line may be meant for a later round of a loop, or be a copy that leaves its source in use.
        if (replacer && bytesIn(reader.use.written, index)) return false;
        if (bytesIn(writer.use.read, reading.index) || isConditionalJump(reader)) return false;
        const isReused =
          reader.step === writer.step + 1 &&
          loadsSelector(reader) &&
          (value.readers[0] !== reader || !debugInfo.isUserCode(value.writer?.source));
        return isReused || isLeftOver(reading);
      });
      if (next) {
        const message = `${opening}, and ${takes(debugInfo, next)}. Make the two lines name the same register.`;
        return [{ ...cause, message, cited: [next.reader.source] }];
      }
      if (!replacer && step - writer.step <= STEPS_TO_USE) return [];
      const isStray = own.some(
        (reading) => reading.reader === writer && reading.index === index && isLeftOver(reading),
      );
      // A second rotation only puts a value back as it was.
      if (writer.mnemonic.startsWith('ro') && !isStray) return [];
      const message = `${opening}. Check its register, and that its destination comes first. If it is right, the line that should use the value is missing.`;
      const cited = logbook.between(writer.step + 1, writer.step + 2).map(({ source }) => source);
      return [
        { ...cause, message, cited, doubtful: !(nearTrail && (isStray || (narrowed && replacer))) },
      ];
    },
  );
  const likeliest = unused.findLast(({ doubtful }) => !doubtful);
  const unprepared =
    onTrail.findLast(
      (reading) => isNeverSet(reading) || (loadsSelector(reading.reader) && isLeftOver(reading)),
    ) ??
    own.find(
      (reading) =>
        lacksStore && isNeverSet(reading) && reading.reader.data.some(({ write }) => write),
    );
  if (likeliest || !unprepared) return likeliest ?? unused.at(-1);
  const { reader, value } = unprepared;
  const before = logbook.between(reader.step - 1, reader.step).map(({ source }) => source);
  return {
    id,
    step: reader.step,
    message: `${capitalised(takes(debugInfo, unprepared))}. Put the value meant for it in that register first.`,
    source: reader.source,
    cited: [...before, value.writer?.source, unused.at(-1)?.source],
    doubtful:
      reader.step !== step && !((narrowed || loadsSelector(reader)) && isNeverSet(unprepared)),
  };
}
