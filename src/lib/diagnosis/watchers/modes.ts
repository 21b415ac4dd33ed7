/** Entering and leaving protected mode, and calls that only work in real mode. */
import { eventsOf } from '../../cpu/trace';
import { DOS_FUNCTIONS } from '../../pc/firmware/dos';
import { CR0_PG } from '../../x86/control-registers';
import { PAGE_OFFSET, PAGE_PRESENT } from '../../x86/page-entry';
import { DESCRIPTOR_SIZE, isExpandDown } from '../../x86/descriptor';
import { FLAG_IF } from '../../x86/eflags';
import { hex16, hex8 } from '../../x86/hex';
import type { StepTrace } from '../../debugger/step-trace';
import { leadOf, noteLead } from '../leads';
import { loadsSegment } from '../logbook';
import type { Inquiry, Watcher } from '../review';
import { holdsEntries } from '../table-leads';
import { loadedSpot } from '../spots';
import { type Explanation, pointAtSuspect, sentences } from '../suspicion';
import { capitalised, lineName, quoted } from '../wording';

const REAL_MODE_LIMIT = 0xffff;
const STEPS_FOR_FAR_JUMP = 100;
const STEPS_SEARCHED_FOR_JUMP = 16;
const DOS_VECTOR = 0x21;
/** Also the vector of #MF, which DOS programs point at a bare IRET with the other exceptions. */
const VIDEO_VECTOR = 0x10;
const IRET = 0xcf;
const BIOS_VECTORS = [0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17, 0x19, 0x1a];
const DOS_VECTORS = [0x20, DOS_VECTOR, 0x29, 0x2f];
const NO_GATE_RULES = ['vector-in-idt', 'idt-gate-type'];

function switches({ events }: StepTrace, from: string, to: string): boolean {
  return eventsOf(events, 'mode').some((event) => event.from === from && event.to === to);
}

/** A program may stay on its real-mode CS for a while and go back, as for unreal mode. */
export function watchFarJump(inquiry: Inquiry): Watcher {
  const { replay, debugInfo, machine, sourceMap, crashStep } = inquiry;
  let entry: StepTrace | undefined;

  function explain(entered: StepTrace, harmed: boolean): Explanation | undefined {
    const { cpu, end } = replay.at(replay.now);
    const resets = end === 'shutdown' && crashStep === undefined;
    const neverLeft = !resets && cpu.mode === 'protected' && cpu.cs.loadedAt <= entered.step;
    const stillEarly = !machine.end && replay.now - entered.step < STEPS_FOR_FAR_JUMP;
    const after = [...replay.between(entered.step + 1, entered.step + STEPS_SEARCHED_FOR_JUMP)];
    const jump = after.find(({ instruction }) => instruction?.form.mnemonic === 'jmp');
    const crashedAtOnce =
      crashStep !== undefined &&
      crashStep <= (jump?.step ?? entered.step + STEPS_SEARCHED_FOR_JUMP);
    if (!harmed && (!neverLeft || stillEarly || crashedAtOnce)) return undefined;
    const message = sentences(
      `${capitalised(quoted(debugInfo, entered.source))} turns protected mode on, but no far jump follows, so CS keeps its real-mode contents and the code stays 16-bit.`,
      jump &&
        `${capitalised(quoted(debugInfo, jump.source))} is a near jump, which does not load CS.`,
      "Jump with the code segment's selector: `jmp 08h:label`.",
    );
    return { message, source: (jump ?? after[0] ?? entered).source, cited: [entered.source] };
  }

  return {
    observe(trace) {
      const entered = entry;
      if (switches(trace, 'real', 'protected')) {
        entry = trace;
        inquiry.suspect({
          id: 'no-far-jump',
          step: trace.step,
          explain: () => explain(trace, false),
        });
      }
      if (!entered || trace.physical === undefined) return;
      const span = sourceMap.spanAt(trace.physical);
      const loadsCs = eventsOf(trace.events, 'segment-load').some(
        ({ after }) => after.register === 'cs',
      );
      const savesCs =
        loadsCs && eventsOf(trace.events, 'interrupt').some(({ cause }) => cause === 'software');
      const runs32BitCode =
        !loadsCs && span?.kind === 'code' && span.bits === 32 && trace.bits === 16;
      const harmed = runs32BitCode || (savesCs && crashStep !== undefined);
      if (harmed)
        inquiry.suspect({
          id: 'no-far-jump',
          step: trace.step,
          derails: true,
          explain: () => explain(entered, true),
        });
      if (loadsCs || machine.cpu.mode === 'real' || machine.cpu.cs.loadedAt > entered.step)
        entry = undefined;
    },
  };
}

/** Hardly any real-mode code touches FS and GS, so they count only once they have done harm. */
export function watchReturnToRealMode(inquiry: Inquiry): Watcher {
  const { tracer, debugInfo, machine, crashStep } = inquiry;
  return {
    observe(trace) {
      if (!switches(trace, 'protected', 'real')) return;
      const { cs, ss, ds, es, fs, gs } = machine.cpu;
      const short = [ss, ds, es, cs, ...(crashStep === undefined ? [] : [fs, gs])]
        .filter(
          (segment) =>
            segment.usable && !isExpandDown(segment.kind) && segment.limit < REAL_MODE_LIMIT,
        )
        .map(({ name, limit }) => ({ name, limit }));
      if (short.length === 0) return;
      const explain = (): Explanation => {
        const leads = short.map(({ name }) =>
          leadOf(
            tracer,
            { id: 'limit-of', value: name.toUpperCase() },
            [loadedSpot(name, 'limit')],
            trace.step,
          ),
        );
        const limits = short
          .map(({ name, limit }) => `${name.toUpperCase()} has limit ${hex16(limit)}`)
          .join(', ');
        const message = sentences(
          `${capitalised(quoted(debugInfo, trace.source))} goes back to real mode while ${limits}.`,
          'Real mode never changes a limit, so offsets above it will fault.',
          'Before clearing PE, load descriptors with limit FFFF.',
          pointAtSuspect(debugInfo, leads, trace.source),
        );
        const loads = tracer.logbook
          .between(trace.step - STEPS_SEARCHED_FOR_JUMP, trace.step)
          .filter(loadsSegment);
        const beside = loads.slice(-3).map((note) => noteLead('earlier-loads', note, 0.25));
        return { message, source: trace.source, leads: [...leads, ...beside] };
      };
      inquiry.suspect({ id: 'short-real-mode-limit', step: trace.step, explain });
    },
  };
}

/** Page tables that were built and handed to CR3, in a run that ends with no page ever translated. */
export function watchPagingSwitch(inquiry: Inquiry): Watcher {
  const { tracer, replay, debugInfo, machine } = inquiry;
  let everOn = false;
  let flushesPages = false;

  function explain(loaded: StepTrace): Explanation | undefined {
    const { end, cpu } = replay.at(replay.now);
    if (everOn || !end || end === 'shutdown' || cpu.cr0 & CR0_PG) return undefined;
    const after = [...replay.between(loaded.step + 1, loaded.step + STEPS_SEARCHED_FOR_JUMP)];
    const write = after.find(({ events }) =>
      eventsOf(events, 'system-register').some(({ register }) => register === 'cr0'),
    );
    // CR0 may also be restored from memory, by code that works with paging or without.
    const makesCr0 = after.some(({ instruction, step }) => {
      const [, source] = instruction?.operands ?? [];
      const isConstant = source?.kind === 'immediate' && step + 1 === write?.step;
      return isConstant || (source?.kind === 'control' && source.value === 0);
    });
    if (!makesCr0 && (write || !flushesPages)) return undefined;
    const leads = write
      ? [leadOf(tracer, { id: 'name', value: 'CR0' }, [loadedSpot('cr0')], write.step + 1)]
      : [];
    const message = `${capitalised(quoted(debugInfo, loaded.source))} gives CR3 a page directory, but paging is never turned on. Set bit 31 of CR0.`;
    return {
      message,
      leads,
      cited: [loaded.source, ...after.slice(0, 3).map(({ source }) => source)],
    };
  }

  return {
    observe(trace) {
      everOn ||= (machine.cpu.cr0 & CR0_PG) !== 0;
      flushesPages ||=
        eventsOf(trace.events, 'tlb-flush').some(({ scope }) => scope === 'page') &&
        machine.cpu.cpl === 0;
      if (machine.cpu.mode === 'real') return;
      const load = eventsOf(trace.events, 'system-register').find(
        ({ register }) => register === 'cr3',
      );
      if (!load || everOn || load.after === 0 || eventsOf(trace.events, 'task').length > 0) return;
      const hasEntry =
        (machine.memory.read(load.after - (load.after & PAGE_OFFSET), 1) & PAGE_PRESENT) !== 0;
      if (hasEntry)
        inquiry.suspect({ id: 'paging-never-on', step: trace.step, explain: () => explain(trace) });
    },
  };
}

/** Real mode reads four-byte vectors from wherever IDTR points, gates or not. */
export function watchVectorTable(inquiry: Inquiry): Watcher {
  const { tracer, replay, debugInfo, machine } = inquiry;
  return {
    observe(trace) {
      const { idtr, mode } = machine.cpu;
      const [interrupt] = eventsOf(trace.events, 'interrupt');
      if (!interrupt || mode !== 'real' || idtr.base === 0 || idtr.limit < DESCRIPTOR_SIZE) return;
      if (!holdsEntries(replay, trace.step + 1, 'idt')) return;
      const explain = (): Explanation => {
        const { source } = replay.moment(idtr.loadedAt);
        const left = replay.at(trace.step).cpu.controlLoadedAt[0];
        const message = sentences(
          `Vector ${hex8(interrupt.vector)}h is used in real mode at ${lineName(debugInfo, trace.source)}, while IDTR points at the protected-mode IDT of ${quoted(debugInfo, source)}.`,
          left > idtr.loadedAt
            ? 'Load IDTR with base 0 and limit 3FFh on the way back.'
            : 'Keep interrupts off, and make no calls, between LIDT and setting PE.',
        );
        const exit = left < 0 ? undefined : replay.moment(left).source;
        const enabled = leadOf(
          tracer,
          { id: 'name', value: 'IF' },
          [{ kind: 'flags', mask: FLAG_IF }],
          trace.step,
        );
        const enabling = enabled.origins[0]?.source;
        const back = left > idtr.loadedAt ? tracer.logbook.between(left + 1, left + 3) : [];
        return {
          message,
          source: trace.source,
          cited: [source, exit, ...back.map((note) => note.source), enabling],
        };
      };
      if (idtr.loadedAt >= 0)
        inquiry.suspect({ id: 'idt-in-real-mode', step: trace.step, derails: true, explain });
    },
  };
}

export function watchRealModeCalls(inquiry: Inquiry): Watcher {
  const { replay, image, debugInfo, machine } = inquiry;
  const hasDos = image.kind === 'com' || image.kind === 'exe';
  return {
    observe(trace) {
      const [interrupt] = eventsOf(trace.events, 'interrupt');
      const mode = eventsOf(trace.events, 'access')[0]?.mode;
      if (interrupt?.cause !== 'software' || mode !== 'protected') return;
      const { vector } = interrupt;
      const isDos = hasDos ? DOS_VECTORS.includes(vector) : vector === DOS_VECTOR;
      if (!isDos && !BIOS_VECTORS.includes(vector)) return;
      const [exception] = eventsOf(trace.events, 'exception');
      const crashes = inquiry.crashStep === trace.step;
      const noGate =
        exception &&
        (NO_GATE_RULES.includes(exception.check.rule) ||
          (crashes && machine.cpu.idtr.loadedAt < 0));
      const reachesKeyboard =
        hasDos &&
        vector === DOS_VECTOR &&
        machine.pics.vectorOf(1) === vector &&
        DOS_FUNCTIONS[(machine.cpu.eax >> 8) & 0xff];
      const isIgnored =
        !exception &&
        machine.memory.read(machine.codeAddress ?? -1, 1) === IRET &&
        vector === VIDEO_VECTOR &&
        hasDos;
      if (!noGate && !reachesKeyboard && !isIgnored) return;
      const explain = (): Explanation => {
        const entered = replay.at(trace.step).cpu.controlLoadedAt[0];
        const from = entered < 0 ? undefined : replay.moment(entered).source;
        const message = sentences(
          `${capitalised(quoted(debugInfo, trace.source))} calls ${isDos ? 'DOS' : 'the BIOS'} in protected mode, where INT ${hex8(vector)}h goes through the IDT and not to the real-mode service.`,
          `Make the call before ${lineName(debugInfo, from)} or after returning to real mode. To print, write to the screen at B8000h.`,
          machine.cpu.idtr.loadedAt >= 0 &&
            noGate &&
            `If the handler is your own, the IDT has no gate ${hex8(vector)}h for it.`,
        );
        return { message, source: trace.source, cited: [from] };
      };
      inquiry.suspect({ id: 'real-mode-call', step: trace.step, explain });
    },
  };
}
