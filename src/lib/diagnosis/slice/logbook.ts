/** A few facts about each step that the review observed, for questions that span many steps. */
import { type SourceLine, type Span, spanAt } from '../../assembler/program';
import { ESP, type RegisterUse } from '../../cpu/state/registers';
import { eventsOf } from '../../cpu/trace';
import type { SourceMap } from '../../debugger/source-map';
import type { StepTrace } from '../../debugger/step-trace';
import type { Address } from '../../x86/address';
import { decode, type Instruction } from '../../x86/decoder';
import { physicalBytesOf } from './spots';

export interface StepSummary {
  step: number;
  linear: Address;
  source: SourceLine | undefined;
  span: Span | undefined;
  instruction: Instruction | undefined;
  mnemonic: string;
  use: RegisterUse;
  /** The linear address of its last push or its first pop. */
  slot: Address | undefined;
  /** The bytes of data that it stored. */
  stored: number[];
  /** The port that it wrote to. */
  port: number | undefined;
  /** Whether it switched tasks or ran a service, which may use any register. */
  handsOver: boolean;
  interrupts: boolean;
}

/** Slots further apart than this lie on different stacks. */
const SAME_STACK = 256;
/** How far back, or ahead in a loop, a jump may lie that decided whether a step ran. */
const STEPS_TO_BRANCH = 60;

export function isConditionalJump({ instruction }: Pick<StepSummary, 'instruction'>): boolean {
  return instruction !== undefined && /^(j(?!mp)|loop)/.test(instruction.form.mnemonic);
}

export function jumpTarget({ linear, instruction }: StepSummary): Address {
  return linear + (instruction?.length ?? 0) + (instruction?.operands[0].value ?? 0);
}

/** What a push or pop moves. It is the same for a push and the pop that undoes it. */
function operandKey({ mnemonic, instruction }: StepSummary): string {
  const { kind, value } = instruction?.operands[0] ?? {};
  return `${/^(?:push|pop)([af]?)/.exec(mnemonic)?.[1]} ${kind} ${value} ${instruction?.operandSize}`;
}

export class Logbook {
  /** In order. Loops that ran long have only their first rounds here. */
  readonly steps: StepSummary[] = [];
  /** The data lines that those steps read, and those that they wrote. */
  readonly read = new Set<Span | undefined>();
  readonly written = new Set<Span | undefined>();
  private readonly firstAt = new Map<Address, number>();

  constructor(private readonly sourceMap: SourceMap) {}

  observe(trace: StepTrace): void {
    const { step, linear, physical, bits, source, events, pcEvents } = trace;
    const accesses = eventsOf(events, 'access');
    const fetch = accesses.find(({ purpose }) => purpose === 'fetch');
    const decoded = fetch?.bytes.length ? decode((at) => fetch.bytes[at] ?? 0, bits) : undefined;
    const instruction = decoded?.form ? decoded : undefined;
    const offset = source && this.sourceMap.offsetAt(physical ?? -1);
    const stack = accesses.filter(({ purpose }) => purpose === 'stack');
    for (const access of accesses) {
      const at =
        access.purpose === 'fetch'
          ? undefined
          : this.sourceMap.loadedOffsetAt(access.physical ?? -1);
      if (at !== undefined)
        (access.write ? this.written : this.read).add(spanAt(this.sourceMap.debugInfo, at));
    }
    if (instruction && !this.firstAt.has(linear)) this.firstAt.set(linear, this.steps.length);
    this.steps.push({
      step,
      linear,
      source,
      span: offset === undefined ? undefined : spanAt(this.sourceMap.debugInfo, offset),
      instruction,
      mnemonic: instruction?.form.mnemonic ?? '',
      use: trace.registerUse,
      slot: (stack.findLast(({ write }) => write) ?? stack.at(0))?.linear ?? undefined,
      stored: accesses
        .filter(({ write, purpose }) => write && purpose === 'data')
        .flatMap(physicalBytesOf),
      port: eventsOf(events, 'port').find(({ write }) => write)?.port,
      interrupts: events.some(({ kind }) => kind === 'interrupt'),
      handsOver:
        events.some(({ kind }) => kind === 'task') ||
        pcEvents.some(({ kind }) => kind === 'service'),
    });
  }

  /** From `first` up to, but not including, `end`. */
  between(first: number, end: number): StepSummary[] {
    return this.steps.filter(({ step }) => step >= first && step < end);
  }

  /** The first run of the instruction at an address. */
  firstRun(linear: Address): StepSummary | undefined {
    return this.steps[this.firstAt.get(linear) ?? -1];
  }

  /**
   * The control dependences of an instruction: the conditional jumps around its first run that could
   * have skipped it or that repeat it.
   */
  branchesOver(linear: Address): StepSummary[] {
    const index = this.firstAt.get(linear);
    if (index === undefined) return [];
    const near = this.steps.slice(Math.max(index - STEPS_TO_BRANCH, 0), index + STEPS_TO_BRANCH);
    const branches = near.filter((jump) => {
      if (!jump.instruction || !isConditionalJump(jump)) return false;
      const next = jump.linear + jump.instruction.length;
      const target = jumpTarget(jump);
      return linear >= Math.min(next, target) && linear <= Math.max(next - 1, target);
    });
    return branches.filter(
      (jump, at) => branches.findIndex(({ linear }) => linear === jump.linear) === at,
    );
  }

  /** The calls and interrupts that have not returned before a step, the outermost first. */
  openCalls(before: number): StepSummary[] {
    let open: StepSummary[] = [];
    for (const summary of this.between(0, before)) {
      const { slot, mnemonic, interrupts } = summary;
      if (slot === undefined || !(interrupts || /^(call|i?ret|push)/.test(mnemonic))) continue;
      // An error code lies below the return address, so an IRET finds its frame a little higher.
      open = open.filter((call) => slot < (call.slot ?? 0) || slot > (call.slot ?? 0) + SAME_STACK);
      if (interrupts || mnemonic === 'call') open.push(summary);
    }
    return open;
  }

  /** The pushes, pops and changes of ESP between two steps that no other undoes, the latest first. */
  unpaired(entry: number, exit: number): StepSummary[] {
    const seen = new Set<Address>();
    const left: StepSummary[] = [];
    for (const summary of this.between(entry + 1, exit)) {
      const { mnemonic, instruction, step, linear, slot, source } = summary;
      if (seen.has(linear) || !source) continue;
      seen.add(linear);
      const [target] = instruction?.operands ?? [];
      const adjusts = /^(add|sub)$/.test(mnemonic) && target?.kind === 'register';
      if (mnemonic.startsWith('push') || (adjusts && target.value === ESP)) left.push(summary);
      if (!mnemonic.startsWith('pop')) continue;
      // A push and a pop in a row are a move, as in `push 10h`, `pop es`.
      const partner = left.findLastIndex(
        (push) =>
          push.mnemonic.startsWith('push') &&
          (operandKey(push) === operandKey(summary) ||
            (push.step === step - 1 && push.slot === slot)),
      );
      if (partner >= 0) left.splice(partner, 1);
      else left.push(summary);
    }
    return left.reverse();
  }
}
