/** What TLINK would do: joins the segments into a .COM, an .EXE or a boot image. */
import { COM_ORIGIN, detectKind, hasBootSignature } from '../detect';
import { outermost } from '../diagnostics';
import type { FrontEndOutput } from '../front-end';
import { buildImage } from '../layout';
import { spanAt, type ProgramKind, type ProgramSymbol } from '../program';
import { writeMz, type FarAddress } from './mz';
import type { Pass } from './pass';
import { offsetInFrame, type TasmSegment } from './segments';
import { hasRegisters } from './value';

const BOOT_ORIGIN = 0x7c00;
const SEGMENT_SIZE = 0x10000;
const CONVENTIONAL_MEMORY = 0xa0000;

const loaded = (pass: Pass): TasmSegment[] => pass.segments.filter(({ at }) => at === undefined);
const greatest = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);

/** Where the first byte with a value lies. */
function firstByte(pass: Pass): number {
  return loaded(pass).reduce((least, { start, section }) => {
    const span = section.spans.find(({ kind }) => kind !== 'padding');
    return span ? Math.min(least, start + span.offset) : least;
  }, Infinity);
}

/** Whether the program is laid out as a flat file: it starts at ORG 100h or 7C00h, with nothing below. */
export function looksFlat(pass: Pass): boolean {
  const { kind } = pass.unit.job;
  if (kind) return kind !== 'exe';
  const { entry } = pass;
  const first = firstByte(pass);
  const start = entry?.segment ? entry.segment.start + entry.number : first;
  return (
    (start === COM_ORIGIN || start === BOOT_ORIGIN) && first >= start && startsWithGap(pass, start)
  );
}

function startsWithGap(pass: Pass, origin: number): boolean {
  return loaded(pass).some(({ start, section }) => start === 0 && section.size >= origin);
}

function symbolsOf(pass: Pass, origin: number): ProgramSymbol[] {
  const symbols: ProgramSymbol[] = [];
  for (const [key, { name, meaning, origin: written, scope }] of pass.symbols.definitions) {
    const isCopy = Boolean(scope) && !key.includes(' ');
    if (isCopy || /^(\?\?|@(model|codesize|datasize)$)/.test(key)) continue;
    if (meaning.kind !== 'value' || hasRegisters(meaning.value)) continue;
    const { segment, number, isAddress } = meaning.value;
    const { file, line } = outermost(written);
    const value = pass.offsetOf(meaning.value);
    const isLabel = segment && isAddress && segment.at === undefined;
    symbols.push(
      isLabel
        ? { name, value, file, line, kind: 'label', offset: segment.start + number - origin }
        : { name, value, file, line, kind: 'constant' },
    );
  }
  return symbols;
}

function imageOf(pass: Pass, origin: number): Omit<FrontEndOutput, 'kind'> {
  const segments = loaded(pass);
  const end = greatest(
    segments.map(({ start, section }) => (section.filledSize > 0 ? start + section.filledSize : 0)),
  );
  const placements = segments.map((segment) => ({
    section: segment.section,
    offset: segment.start - origin,
    address: offsetInFrame(pass.frameOf(segment), segment),
  }));
  return { ...buildImage(placements, Math.max(0, end - origin)), symbols: symbolsOf(pass, origin) };
}

function entryOf(pass: Pass): FarAddress {
  const { entry } = pass;
  if (entry?.segment)
    return { segment: pass.frameOf(entry.segment).paragraph, offset: pass.offsetOf(entry) };
  const code = loaded(pass).find(({ section }) =>
    section.spans.some(({ kind }) => kind === 'code'),
  );
  const first = code?.section.spans.find(({ kind }) => kind === 'code');
  pass.warn({
    id: 'no-entry-point',
    message: 'END names no label to start from, so the program starts at its first instruction',
    fix: 'Put a label on the first instruction, and end with END and that label.',
  });
  return code && first
    ? { segment: code.paragraph, offset: offsetInFrame(code, code) + first.offset }
    : { segment: 0, offset: 0 };
}

function stackOf(pass: Pass): FarAddress {
  const stack = loaded(pass).findLast(({ isStack }) => isStack);
  return stack
    ? { segment: stack.paragraph, offset: offsetInFrame(stack, stack) + stack.section.size }
    : { segment: 0, offset: 0 };
}

function checkSizes(pass: Pass): void {
  for (const segment of loaded(pass)) {
    const { name, bits, section, group } = segment;
    const end = offsetInFrame(group ?? segment, segment) + section.size;
    if (bits === 32 || (group ? end : section.size) <= SEGMENT_SIZE) continue;
    const span =
      spanAt(section, Math.max(0, SEGMENT_SIZE - (end - section.size))) ?? section.spans.at(-1);
    const frameName = group?.name ?? name;
    const message = `${frameName} grows past 64 KB here, which is all that a 16-bit segment can hold`;
    pass.reports.push({
      problem: { id: 'segment-too-large', subject: frameName, message, severity: 'warning' },
      origin: span ?? pass.line.origin,
    });
  }
}

export function link(pass: Pass): FrontEndOutput {
  checkSizes(pass);
  const segments = loaded(pass);
  const relocations = segments.flatMap(({ start, relocations }) =>
    relocations.map((offset) => start + offset),
  );
  const wanted = pass.unit.job.kind;
  if (relocations.length === 0 && wanted !== 'exe') {
    const isFlat = looksFlat(pass);
    const first = firstByte(pass);
    const origin =
      wanted === 'com'
        ? COM_ORIGIN
        : first >= BOOT_ORIGIN && isFlat
          ? BOOT_ORIGIN
          : first >= COM_ORIGIN && isFlat
            ? COM_ORIGIN
            : 0;
    const image = imageOf(pass, origin);
    const isBootSector = hasBootSignature(image.bytes) && !stackOf(pass).offset;
    const kind: ProgramKind = wanted ?? detectKind(image.bytes, origin);
    if (wanted === 'com' && first < COM_ORIGIN)
      pass.report({
        message: 'a .COM program starts at offset 100h',
        fix: 'Put ORG 100h before its first byte.',
      });
    if (isFlat || isBootSector) return { ...image, kind };
  }
  const image = imageOf(pass, 0);
  if (relocations.length > 0 && looksFlat(pass)) {
    const origin = spanAt(image, relocations[0]) ?? pass.line.origin;
    const message = wanted
      ? "this needs a segment's address, which DOS fills in only for an .EXE"
      : "this needs a segment's address, which DOS fills in only for an .EXE, so the program is made an .EXE";
    const fix = 'In a .COM program every segment register already points to the program: copy CS.';
    pass.reports.push({
      problem: { id: 'needs-relocation', message, fix, severity: wanted ? 'error' : 'warning' },
      origin,
    });
  }
  const memorySize = greatest(segments.map(({ start, section }) => start + section.size));
  if (memorySize > CONVENTIONAL_MEMORY) {
    pass.report({
      message: `the program needs ${Math.ceil(memorySize / 1024)} KB, and DOS has only 640 KB to load it in`,
    });
  }
  const bytes = writeMz({
    image: image.bytes,
    memorySize,
    entry: entryOf(pass),
    stack: stackOf(pass),
    relocations,
  });
  return { ...image, bytes, kind: 'exe' };
}
