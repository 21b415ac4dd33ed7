/** Writes findings as text, each in its labelled parts. */
import type { SourceLine } from '../lib/assembler/program';
import { type DebugInfo, linesOfFile } from '../lib/debugger/debug-info';
import { DIFF_SIGNS, repairDiff } from '../lib/ui/diagnosis/repair-diff';
import type { ReportedFinding } from './run-report';

const LABEL_WIDTH = 17;
const WIDTH = 100;
const CONFIDENCE = { confirmed: 'Confirmed', possible: 'Possible' };

/** Breaks a paragraph at spaces, so that it stays to the right of its label. */
function wrapped(text: string | null): string[] {
  const room = WIDTH - LABEL_WIDTH - 4;
  const rows = text?.match(new RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [];
  return rows.map((row) => row.trimEnd());
}

function part(label: string, rows: string[]): string[] {
  return rows.map((row, index) => `    ${(index === 0 ? label : '').padEnd(LABEL_WIDTH)}${row}`);
}

export function describeFindings(findings: ReportedFinding[], debugInfo: DebugInfo): string[] {
  const textOf = ({ file, line }: SourceLine): string =>
    linesOfFile(debugInfo, file)[line - 1] ?? '';
  const quote = (source: SourceLine): string => {
    const { file, line } = source;
    return `${file === debugInfo.mainFile ? line : `${file}:${line}`} | ${textOf(source).trim()}`;
  };
  return findings.flatMap((finding, index) => {
    const { file, line, repair } = finding;
    const source = file !== null && line !== null ? { file, line } : undefined;
    const diff = repair ? repairDiff(textOf(repair), repair.text) : [];
    /** A later finding does not repeat what the first has said. */
    const news = (name: 'happened' | 'why' | 'otherEmulators' | 'lesson'): string[] =>
      index > 0 && finding[name] === findings[0][name] ? [] : wrapped(finding[name]);
    return [
      ...(index > 0 ? [''] : []),
      `  ${source ? `${file}:${line}: ` : ''}${CONFIDENCE[finding.confidence]}`,
      ...part('What happened', news('happened')),
      ...(source
        ? part('Line to change', [quote(source), ...wrapped(finding.advice)])
        : part('Where to look', wrapped(finding.advice))),
      ...part('Why', news('why')),
      ...part('Other emulators', news('otherEmulators')),
      ...part('Lesson', news('lesson')),
      ...part(
        'Repair',
        diff.map(({ kind, pieces }) => `${DIFF_SIGNS[kind]} ${pieces.join('')}`),
      ),
      ...part('Related lines', finding.related.map(quote)),
    ];
  });
}
