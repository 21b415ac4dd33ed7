/** Watches the switches between modes and tasks, and calls that only work in real mode. */
import { formatList } from '../../base/lists';
import { eventsOf } from '../../cpu/trace';
import type { StepTrace } from '../../debugger/step-trace';
import { DOS_FUNCTIONS } from '../../pc/firmware/dos';
import { CR0_PG } from '../../x86/control-registers';
import { DESCRIPTOR_SIZE, isExpandDown } from '../../x86/descriptor';
import { hex8 } from '../../x86/hex';
import { PAGE_OFFSET, PAGE_PRESENT } from '../../x86/page-entry';
import { lineSeeds, stepSeeds, valueSeed } from '../slice/slice';
import { loadedSpot } from '../slice/spots';
import { interruptFlag, segmentLoads } from './failed-check';
import type { Watcher } from './review';
import type { Evidence, Inquiry } from './symptom';
import { soundEntries } from './tables';

const REAL_MODE_LIMIT = 0xffff;
const STEPS_FOR_FAR_JUMP = 100;
const STEPS_SEARCHED = 16;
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
  const { replay, machine, sourceMap, crashStep } = inquiry;
  let entry: number | undefined;

  function explain(entered: number, harmed: boolean): Evidence | undefined {
    const { cpu, end } = replay.at(replay.now);
    const resets = end === 'shutdown' && crashStep === undefined;
    const neverLeft = !resets && cpu.mode === 'protected' && cpu.cs.loadedAt <= entered;
    const stillEarly = !end && replay.now - entered < STEPS_FOR_FAR_JUMP;
    const jump = [...replay.between(entered + 1, entered + STEPS_SEARCHED)].find(
      ({ instruction }) => instruction?.form.mnemonic === 'jmp',
    );
    const crashedAtOnce =
      crashStep !== undefined && crashStep <= (jump?.step ?? entered + STEPS_SEARCHED);
    if (!harmed && (!neverLeft || stillEarly || crashedAtOnce)) return undefined;
    return {
      happened: `${inquiry.name(entered)} turns protected mode on, and no far jump follows.`,
      why: 'Only a far jump, which has a selector, loads CS. Until then CS keeps its real-mode contents, and the code stays 16-bit.',
      seeds: [...lineSeeds(jump?.source), ...lineSeeds(replay.moment(entered).source, 1)],
      missing: [{ texts: ['jmp 8:_'], from: entered, to: entered + 1 }],
    };
  }

  return {
    observe(trace) {
      const { step, events, physical, bits } = trace;
      const entered = entry;
      if (switches(trace, 'real', 'protected')) {
        entry = step;
        inquiry.suspect('no-far-jump', step, () => explain(step, false));
      }
      if (entered === undefined || physical === undefined) return;
      const span = sourceMap.spanAt(physical);
      const loadsCs = eventsOf(events, 'segment-load').some(({ after }) => after.register === 'cs');
      const savesCs =
        loadsCs && eventsOf(events, 'interrupt').some(({ cause }) => cause === 'software');
      const runs32BitCode = !loadsCs && span?.kind === 'code' && span.bits === 32 && bits === 16;
      if (runs32BitCode || (savesCs && crashStep !== undefined))
        inquiry.suspect('no-far-jump', step, () => explain(entered, true), true);
      if (loadsCs || machine.cpu.mode === 'real' || machine.cpu.cs.loadedAt > entered)
        entry = undefined;
    },
  };
}

/** Hardly any real-mode code touches FS and GS, so they count only once they have done harm. */
export function watchReturnToRealMode(inquiry: Inquiry): Watcher {
  const { machine, crashStep } = inquiry;
  return {
    observe(trace) {
      if (!switches(trace, 'protected', 'real')) return;
      const { step } = trace;
      const { cs, ss, ds, es, fs, gs } = machine.cpu;
      const short = [ss, ds, es, cs, ...(crashStep === undefined ? [] : [fs, gs])]
        .filter(
          ({ usable, kind, limit }) => usable && !isExpandDown(kind) && limit < REAL_MODE_LIMIT,
        )
        .map(({ name, limit }) => ({ name, limit }));
      if (short.length === 0) return;
      inquiry.suspect('short-real-mode-limit', step, () => ({
        happened: `${inquiry.name(step)} goes back to real mode with a limit below FFFFh in ${formatList(
          short.map(({ name }) => name.toUpperCase()),
          'and',
        )}.`,
        why: 'Real mode never changes a limit, so larger offsets will fault. Each segment register needs a descriptor with the limit FFFFh before PE is cleared.',
        seeds: short.flatMap(({ name }) => [
          valueSeed([loadedSpot(name, 'limit')], step, 1),
          valueSeed([loadedSpot(name)], step, 2),
        ]),
        missing: short.map(({ name }) => ({
          texts: segmentLoads(name),
          from: step - STEPS_SEARCHED,
          to: step,
        })),
        wanted: short.map(({ limit }) => ({ actual: limit, wanted: REAL_MODE_LIMIT })),
      }));
    },
  };
}

/** Page tables that were built and handed to CR3, in a run that ends with no page ever translated. */
export function watchPagingSwitch(inquiry: Inquiry): Watcher {
  const { replay, machine } = inquiry;
  let everOn = false;
  let flushesPages = false;

  function explain(loaded: number): Evidence | undefined {
    const { end, cpu } = replay.at(replay.now);
    if (everOn || (!end && inquiry.crashStep === undefined) || cpu.cr0 & CR0_PG) return undefined;
    const after = [...replay.between(loaded + 1, loaded + STEPS_SEARCHED)];
    const write = after.find(({ events }) =>
      eventsOf(events, 'system-register').some(({ register }) => register === 'cr0'),
    );
    // CR0 may also be restored from memory, by code that works with paging or without.
    const makesCr0 = after.some(({ instruction, step }) => {
      const [, source] = instruction?.operands ?? [];
      return source?.kind === 'immediate'
        ? step + 1 === write?.step
        : source?.kind === 'control' && source.value === 0;
    });
    if (!makesCr0 && (write || !flushesPages)) return undefined;
    return {
      happened: `${inquiry.name(loaded)} gives CR3 a page directory, but paging is never turned on.`,
      why: 'The processor uses the page tables only while bit 31 of CR0 is set.',
      seeds: [...stepSeeds(write?.step ?? -1), ...stepSeeds(loaded, 3)],
      missing: [{ texts: ['mov cr0, eax', 'or eax, 80000000h'], from: loaded, to: loaded + 4 }],
    };
  }

  return {
    observe({ step, events }) {
      const { cpu, memory } = machine;
      everOn ||= (cpu.cr0 & CR0_PG) !== 0;
      flushesPages ||=
        cpu.cpl === 0 && eventsOf(events, 'tlb-flush').some(({ scope }) => scope === 'page');
      const load = eventsOf(events, 'system-register').find(({ register }) => register === 'cr3');
      if (!load?.after || everOn || cpu.mode === 'real' || eventsOf(events, 'task').length > 0)
        return;
      if (memory.read(load.after - (load.after & PAGE_OFFSET), 1) & PAGE_PRESENT)
        inquiry.suspect('paging-never-on', step, () => explain(step));
    },
  };
}

/** Real mode reads four-byte vectors from wherever IDTR points, gates or not. */
export function watchVectorTable(inquiry: Inquiry): Watcher {
  const { machine } = inquiry;
  return {
    observe({ step, events }) {
      const { idtr, mode, controlLoadedAt } = machine.cpu;
      const [interrupt] = eventsOf(events, 'interrupt');
      if (
        !interrupt ||
        mode !== 'real' ||
        idtr.loadedAt < 0 ||
        idtr.base === 0 ||
        idtr.limit < DESCRIPTOR_SIZE
      )
        return;
      if (soundEntries(machine.cpu, 'idtr', idtr.base) === 0) return;
      const [left] = controlLoadedAt;
      const isBack = left > idtr.loadedAt;
      const explain = (): Evidence => ({
        happened: `Vector ${hex8(interrupt.vector)}h is used in real mode at ${inquiry.name(step)}, while IDTR points at the IDT of protected mode.`,
        why: isBack
          ? 'Real mode reads its vectors through IDTR too. On the way back, IDTR needs the base 0 and the limit 3FFh again.'
          : 'Real mode reads its vectors through IDTR too. Between LIDT and setting PE, there must be no interrupt and no call.',
        seeds: [
          valueSeed([loadedSpot('idtr')], step, isBack ? 2 : 1),
          valueSeed([interruptFlag], step, 2),
          ...stepSeeds(step, 2),
        ],
        missing: [
          isBack
            ? { texts: ['lidt [_]'], from: left - STEPS_SEARCHED, to: step }
            : { texts: ['cli'], from: 0, to: step },
        ],
      });
      inquiry.suspect('idt-in-real-mode', step, explain, true);
    },
  };
}

export function watchRealModeCalls(inquiry: Inquiry): Watcher {
  const { machine, crashStep } = inquiry;
  return {
    observe({ step, events }) {
      const [interrupt] = eventsOf(events, 'interrupt');
      if (interrupt?.cause !== 'software' || eventsOf(events, 'access')[0]?.mode !== 'protected')
        return;
      const { vector } = interrupt;
      const isDos = inquiry.isDos ? DOS_VECTORS.includes(vector) : vector === DOS_VECTOR;
      if (!isDos && !BIOS_VECTORS.includes(vector)) return;
      const { cpu, pics, memory } = machine;
      const [exception] = eventsOf(events, 'exception');
      const noGate =
        exception &&
        (NO_GATE_RULES.includes(exception.check.rule) ||
          (crashStep === step && cpu.idtr.loadedAt < 0));
      const reachesKeyboard =
        inquiry.isDos &&
        vector === DOS_VECTOR &&
        pics.vectorOf(1) === vector &&
        DOS_FUNCTIONS[(cpu.eax >> 8) & 0xff];
      const isIgnored =
        inquiry.isDos &&
        !exception &&
        vector === VIDEO_VECTOR &&
        memory.read(machine.codeAddress ?? -1, 1) === IRET;
      if (!noGate && !reachesKeyboard && !isIgnored) return;
      inquiry.suspect('real-mode-call', step, () => ({
        happened: `${inquiry.name(step)} calls a service of the BIOS or DOS in protected mode.`,
        why: `In protected mode, INT ${hex8(vector)}h goes through the IDT, and the real-mode service is not there. To print, a program writes to the screen at B8000h.`,
        seeds: [...stepSeeds(step), valueSeed([loadedSpot('cr0')], step, 3)],
      }));
    },
  };
}

/** A task that was left before any LTR has no TSS to be saved in. That matters only if the run goes wrong. */
export function watchFirstTask(inquiry: Inquiry): Watcher {
  return {
    observe({ step, events, source }) {
      if (inquiry.crashStep === undefined || eventsOf(events, 'task')[0]?.from.selector !== 0)
        return;
      inquiry.suspect('no-task-register', step, () => ({
        happened: `${inquiry.name(step)} switches tasks before any LTR.`,
        why: 'The running task needs a TSS to be saved in, and LTR gives it one.',
        seeds: lineSeeds(source, 1),
        missing: [{ texts: ['ltr ax', 'mov ax, _\nltr ax'], from: 0, to: step }],
      }));
    },
  };
}
