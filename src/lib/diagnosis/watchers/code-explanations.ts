/** What to say, and which lines to cite, when the processor ran something other than the source. */
import { sameLine, type SourceLine, type Span } from '../../assembler/program';
import type { DebugInfo } from '../../debugger/debug-info';
import { type AccessEvent, eventsOf } from '../../cpu/trace';
import { CR0_PE } from '../../x86/control-registers';
import { FLAG_VM } from '../../x86/eflags';
import { formatAddress } from '../../x86/address';
import { hex16, hex32 } from '../../x86/hex';
import type { StepTrace } from '../../debugger/step-trace';
import { arrivalLead, type Lead, leadOf, leadThrough, noteLead } from '../leads';
import { missingStoreLeads } from '../missing-store';
import type { Inquiry } from '../review';
import { directiveAbove, ORIGIN_DIRECTIVE } from '../source-lines';
import { loadedSpot, memorySpot, registerSpots } from '../spots';
import { explainReturn, openCalls, pushedAt } from '../stack-balance';
import { type Explanation, pointAtSuspect, sentences } from '../suspicion';
import { holdsEntries } from '../table-leads';
import { capitalised, lineName, lineText, quoted } from '../wording';
import { wrongBase } from '../wrong-base';
import { explainReadOver } from './loading';

const SIZE_DIRECTIVE = /\b(bits\s+(16|32)|use(16|32)|segment)\b/i;

/** The label of the entry point is where the jump over the data belongs. */
function startsInData(debugInfo: DebugInfo, source: SourceLine | undefined): Explanation {
  const entry = debugInfo.symbols.find(({ kind, offset }) => kind === 'label' && offset === 0);
  return {
    message: `The program starts with the data of ${quoted(debugInfo, source)}, and the processor runs it as code. Put a jump over the data first.`,
    source,
    cited: [entry && { file: entry.file, line: entry.line }],
  };
}

/** What turned the offset in EIP into a physical address. */
function placementLeads(
  inquiry: Inquiry,
  trace: StepTrace,
  fetch: AccessEvent,
  weight: number,
): Lead[] {
  const { tracer } = inquiry;
  const entries = fetch.physical === trace.linear ? [] : (fetch.pages[0]?.entries ?? []);
  const vectorTable = eventsOf(tracer.replay.moment(trace.step - 1).events, 'gate').some(
    ({ table }) => table === 'idt',
  );
  const wrong =
    fetch.mode === 'protected' && entries.length === 0
      ? wrongBase(tracer, 'cs', trace.step)
      : undefined;
  return [
    ...(wrong?.leads ?? [
      leadOf(
        tracer,
        { id: 'base-of', value: 'CS' },
        [loadedSpot('cs', 'base')],
        trace.step,
        weight,
      ),
    ]),
    ...entries.map(({ level, address }) =>
      leadOf(
        tracer,
        { id: 'code-page-entry', value: level.toUpperCase() },
        [memorySpot(address, 4)],
        trace.step,
        level === 'pte' ? 1.5 : 0.5,
      ),
    ),
    ...(vectorTable
      ? [
          leadOf(
            tracer,
            { id: 'base-of', value: 'IDTR' },
            [loadedSpot('idtr', 'base')],
            trace.step,
            holdsEntries(tracer.replay, trace.step, 'idt') ? 0.1 : 0.6,
          ),
        ]
      : []),
  ];
}

export function explainLost(
  inquiry: Inquiry,
  trace: StepTrace,
  fetch: AccessEvent,
  span: Span | undefined,
  intended: Span | undefined,
): Explanation | undefined {
  const { tracer, replay, image, debugInfo } = inquiry;
  const place = `${hex16(trace.cs)}:${trace.bits === 32 ? hex32(trace.eip) : hex16(trace.eip)}`;
  const found = !span
    ? 'where there is no code'
    : span.kind === 'code'
      ? `in the middle of ${lineName(debugInfo, span)}`
      : `into the data of ${quoted(debugInfo, span)}`;
  if (trace.step === 0) return startsInData(debugInfo, trace.source);
  const previous = replay.moment(trace.step - 1);
  const caller = previous.source ? undefined : replay.callerAt(previous.step);
  const from = caller
    ? `The service called by ${quoted(debugInfo, caller)}`
    : capitalised(quoted(debugInfo, previous.source));
  const overRead = caller && explainReadOver(inquiry, trace, intended);
  if (overRead) return overRead;
  if (eventsOf(previous.events, 'mode').some(({ to }) => to === 'v86')) {
    const leads = [
      leadOf(tracer, 'vm-flag', [{ kind: 'flags', mask: FLAG_VM }], trace.step, 1.1),
      ...arrivalLead(tracer, trace.step),
    ];
    const message = `${from} enters virtual-8086 mode, since bit 17 of the flags is set, and goes to ${place}, ${found}.`;
    return {
      message: sentences(message, pointAtSuspect(debugInfo, leads, previous.source)),
      leads,
      cited: [previous.source],
    };
  }
  const length = previous.instruction?.length ?? 0;
  const remapped =
    previous.linear + length === trace.linear &&
    (previous.physical ?? 0) + length !== fetch.physical;
  const runsOn = (source: SourceLine | undefined): Explanation => ({
    message: `After ${quoted(debugInfo, source)} the processor runs on, ${found}. A jump, a return or an exit is missing there.`,
    source,
    cited: [trace.source],
  });
  if (previous.linear + length === trace.linear && !remapped) {
    const start = replay.moment(0);
    if (
      !span ||
      span.kind === 'code' ||
      !sameLine(start.source, previous.source) ||
      previous.step > 8
    )
      return runsOn(previous.source);
    return startsInData(debugInfo, start.source);
  }
  if (previous.instruction?.form.mnemonic === 'ret') {
    const call = openCalls(tracer.logbook, previous.step).at(-1);
    const pushed = pushedAt(tracer, previous);
    const pusher = pushed < 0 ? undefined : replay.moment(pushed);
    const slot = tracer.logbook.between(previous.step, trace.step).at(0)?.slot;
    // A procedure may move its own return address, past text that follows the call.
    if (call && call.slot === slot && call.source?.file !== previous.source?.file)
      return runsOn(call.source);
    if (pusher?.instruction?.form.mnemonic !== 'call')
      return explainReturn(tracer, previous, `${from} goes to ${place}, ${found}.`);
  }
  const { gdtr, cr0, controlLoadedAt } = previous.before.fields;
  const leftProtectedMode =
    controlLoadedAt[0] >= 0 && replay.moment(controlLoadedAt[0]).before.fields.cr0 & CR0_PE;
  if (
    !(cr0 & CR0_PE) &&
    gdtr.loadedAt >= 0 &&
    !leftProtectedMode &&
    trace.cs < gdtr.limit &&
    trace.cs !== previous.cs &&
    trace.cs > 0
  ) {
    const leads = [
      leadOf(tracer, { id: 'name', value: 'CR0' }, [loadedSpot('cr0')], trace.step),
      ...tracer.logbook
        .between(controlLoadedAt[0] - 2, controlLoadedAt[0])
        .map((note) => noteLead({ id: 'name', value: 'CR0' }, note, 0.4)),
    ];
    const message = `${from} takes ${hex16(trace.cs)} for a selector, but the processor is in real mode, and goes to ${place}, ${found}. Set bit 0 of CR0 before the jump.`;
    return {
      message,
      leads,
      cited: [previous.source, replay.moment(Math.max(previous.step - 1, 0)).source],
    };
  }
  const leads = [
    ...arrivalLead(tracer, trace.step),
    ...placementLeads(
      inquiry,
      trace,
      fetch,
      intended ? 1.2 : fetch.segment?.base === 0 && image.kind === 'boot' ? 0.1 : 0.6,
    ),
  ];
  leads.push(...missingStoreLeads(tracer, leads, trace.step));
  const origin = previous.source && directiveAbove(debugInfo, ORIGIN_DIRECTIVE, previous.source);
  const gate = eventsOf(previous.events, 'gate').at(-1);
  const message = sentences(
    gate
      ? `A gate or vector leads from ${lineName(debugInfo, previous.source)} to ${place}, ${found}.`
      : `${from} leads to ${place}, ${found}.`,
    intended &&
      `${capitalised(lineName(debugInfo, intended))} has that offset, but is not at physical address ${formatAddress(fetch.physical ?? 0)}: the segment's base, the pages or ORG do not match where it was loaded.`,
    pointAtSuspect(debugInfo, leads, previous.source),
  );
  return { message, leads, cited: [previous.source, intended && !remapped ? origin : undefined] };
}

export function explainOverwritten(
  inquiry: Inquiry,
  trace: StepTrace,
  fetch: AccessEvent,
  span: Span,
): Explanation | undefined {
  const { tracer, replay, debugInfo } = inquiry;
  const [write] = tracer.lastWrites(memorySpot(fetch.physical ?? 0, 1), trace.step);
  if (write.step === undefined || write.by === 'edit') return undefined;
  const store = replay.moment(write.step);
  const pointers = registerSpots(store.registerUse.addressing);
  const writer = replay.callerAt(write.step);
  const leads = [leadThrough(tracer, 'written-address', store, pointers)];
  const message = sentences(
    `${capitalised(quoted(debugInfo, writer))} has overwritten the code of ${lineName(debugInfo, span)}, which then runs.`,
    pointAtSuspect(debugInfo, leads, writer),
  );
  return { message, leads, cited: [writer, trace.source] };
}

export function explainSize(inquiry: Inquiry, trace: StepTrace, span: Span): Explanation {
  const { tracer, replay, debugInfo } = inquiry;
  const { cs } = replay.at(trace.step).cpu;
  const entry = cs.loadedAt < 0 ? undefined : replay.moment(cs.loadedAt);
  const fromDescriptor = eventsOf(entry?.events ?? [], 'segment-load').some(
    ({ how }) => how === 'descriptor',
  );
  const directive = directiveAbove(debugInfo, SIZE_DIRECTIVE, span);
  const leads = [
    leadOf(tracer, 'cs-d-bit', [loadedSpot('cs', 'db')], trace.step),
    leadOf(tracer, { id: 'selector-in', value: 'CS' }, [loadedSpot('cs')], trace.step, 0.5),
  ];
  const descriptor = leads[0].origins.findLast(({ source }) => source)?.source;
  const change = directive
    ? `\`${lineText(debugInfo, directive)}\` on ${lineName(debugInfo, directive)}`
    : 'the size that the assembler uses';
  const message = sentences(
    `${capitalised(quoted(debugInfo, span))} was assembled as ${span.bits}-bit code and runs as ${trace.bits}-bit code, so its bytes mean something else.`,
    fromDescriptor
      ? `CS ${hex16(trace.cs)} has D = ${trace.bits === 32 ? 1 : 0}, from ${quoted(debugInfo, descriptor)}. Change that bit, or ${change}.`
      : `CS has not been loaded from a ${span.bits}-bit descriptor. Do that with a far jump, or change ${change}.`,
  );
  return {
    message,
    leads,
    source: fromDescriptor ? undefined : directive,
    cited: [trace.source, directive],
  };
}
