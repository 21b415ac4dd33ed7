/** The object that `run --json` prints. Other programs read it: add fields, and never change one. */
import type { SourceLine } from '../lib/assembler/program';
import type { Cpu } from '../lib/cpu/cpu';
import { REGISTER_NAMES } from '../lib/cpu/state/registers';
import { diagnose, type DiagnoseOptions } from '../lib/diagnosis/diagnose';
import type { ChainLink, Finding, Repair } from '../lib/diagnosis/report';
import { FIRST_EXCEPTIONS_KEPT } from '../lib/debugger/journal';
import type { Session } from '../lib/debugger/session';
import type { MachineEnd, Unsupported } from '../lib/pc/machine';
import { lessonOf } from '../lib/ui/diagnosis/lessons';

/** Both are null where there is no source. */
export interface ReportedLine {
  file: string | null;
  line: number | null;
}

export interface ReportedFinding
  extends
    ReportedLine,
    Pick<
      Finding,
      | 'id'
      | 'confidence'
      | 'message'
      | 'happened'
      | 'advice'
      | 'why'
      | 'related'
      | 'step'
      | 'address'
    > {
  otherEmulators: string | null;
  rule: string | null;
  /** The route of a lesson on the site, such as `/course/segments/limits/`. */
  lesson: string | null;
  repair: Repair | null;
  relatedLines: number[];
}

export interface RunReport {
  end: MachineEnd | 'step-limit';
  exitCode: number | null;
  steps: number;
  /** The line of the instruction that would run next. */
  stoppedAt: ReportedLine;
  registers: Record<string, number>;
  screen: string[];
  debugOutput: string;
  postCode: number | null;
  exceptions: (ReportedLine & {
    vector: number;
    errorCode: number | null;
    rule: string;
    message: string;
    step: number;
  })[];
  findings: ReportedFinding[];
  chain: ChainLink[];
  unsupported: readonly Unsupported[];
}

function locationOf(source: SourceLine | undefined): ReportedLine {
  return { line: source?.line ?? null, file: source?.file ?? null };
}

function registersOf(cpu: Cpu): Record<string, number> {
  const { eip, eflags, cpl, cr0, cr2, cr3, cr4, dr6, dr7 } = cpu;
  return Object.fromEntries([
    ...REGISTER_NAMES.map((name) => [name, cpu[name]]),
    ...Object.entries({ eip, eflags: eflags >>> 0 }),
    ...[...cpu.segments, cpu.ldtr, cpu.tr].map(({ name, selector }) => [name, selector]),
    ...Object.entries({ cpl, cr0, cr2, cr3, cr4, dr6, dr7 }),
    ...cpu.debugAddresses.map((address, index) => [`dr${index}`, address]),
  ]);
}

/** A writer's `textAfterLine` is only for drawing a page, so it is left out. */
function reportedLink(link: ChainLink): ChainLink {
  const causes = link.causes.map(({ what, writers }) => ({
    what,
    writers: writers.map(({ by, step, source, text }) => ({ by, step, source, text })),
  }));
  return { ...link, causes };
}

export function reportedFinding(finding: Finding, labLesson?: string): ReportedFinding {
  const { id, confidence, message, happened, advice, why, source, related, repair } = finding;
  const lesson = lessonOf(finding, labLesson);
  return {
    id,
    confidence,
    message,
    happened,
    advice,
    why,
    otherEmulators: finding.otherEmulators ?? null,
    rule: finding.rule ?? null,
    lesson: lesson ? `/course/${lesson}/` : null,
    ...locationOf(source),
    repair: repair ? { file: repair.file, line: repair.line, text: repair.text } : null,
    relatedLines: related.filter(({ file }) => file === source?.file).map(({ line }) => line),
    related,
    step: finding.step,
    address: finding.address,
  };
}

export function runReport(session: Session, options: DiagnoseOptions = {}): RunReport {
  const { machine } = session;
  const { chain, findings } = diagnose(session, options);
  return {
    end: session.end ?? 'step-limit',
    exitCode: machine.exitCode ?? null,
    steps: session.position,
    stoppedAt: locationOf(session.currentLine),
    registers: registersOf(machine.cpu),
    screen: machine.screen(),
    debugOutput: machine.debugOutput,
    postCode: machine.debugConsole.state.postCode ?? null,
    exceptions: session.exceptions.slice(0, FIRST_EXCEPTIONS_KEPT).map((exception) => ({
      vector: exception.vector,
      errorCode: exception.errorCode ?? null,
      ...locationOf(exception.source),
      rule: exception.rule,
      message: exception.message,
      step: exception.step,
    })),
    findings: findings.map((finding) => reportedFinding(finding)),
    chain: chain.map(reportedLink),
    unsupported: machine.unsupported,
  };
}
