/** Full segment definitions, groups, ASSUME, and the directives that move `$`. */
import { fail } from '../diagnostics';
import { alignUp, OutputSection } from '../layout';
import { enforceLimit } from '../limits';
import { fixForName } from '../spelling';
import type { TasmCursor } from './cursor';
import { constantOf, readConstant, readValue } from './expression';
import { unquoted, keywordSet, type TasmToken } from './lexer';
import type { TasmDirective, Pass } from './pass';
import { reservedPiece, filledPiece } from './pieces';
import { describeOpenSegment } from './predefined';
import { SegmentGroup, PARAGRAPH, TasmSegment, type SegmentFrame } from './segments';
import { closeStructure, requireName } from './structures';
import { readType } from './type-names';

const ALIGNMENTS = new Map(
  Object.entries({ byte: 1, word: 2, dword: 4, para: PARAGRAPH, page: 256, mempage: 4096 }),
);
/** Attributes that matter only when several modules are linked. */
const LINKER_ATTRIBUTES = keywordSet(
  'public private common memory virtual uninit readonly readwrite execonly execread',
);
const NOP = [0x90];
const XCHG_BX_BX = [0x87, 0xdb];

/** The segment of this name, made new if this pass has not met it yet. */
function declareSegment(pass: Pass, name: TasmToken): TasmSegment {
  const known = pass.symbols.findAbove(name.key)?.meaning;
  if (known?.kind === 'frame' && known.frame instanceof TasmSegment) return known.frame;
  const earlier = pass.unit.frames.get(name.key);
  const segment = earlier instanceof TasmSegment ? earlier : new TasmSegment(name.text);
  pass.unit.frames.set(name.key, segment);
  const modelBits = pass.unit.modelSetsWidth ? pass.model?.bits : undefined;
  segment.bits = pass.defaultBits ?? modelBits ?? pass.unstatedBits;
  segment.section = new OutputSection();
  segment.relocations = [];
  pass.segments.push(segment);
  pass.spend(PARAGRAPH);
  pass.define(name, { kind: 'frame', frame: segment });
  return segment;
}

function declareGroup(pass: Pass, name: TasmToken): SegmentGroup {
  const earlier = pass.unit.frames.get(name.key);
  const group = earlier instanceof SegmentGroup ? earlier : new SegmentGroup(name.text);
  pass.unit.frames.set(name.key, group);
  const known = pass.symbols.findAbove(name.key)?.meaning;
  if (known?.kind !== 'frame' || known.frame !== group)
    pass.define(name, { kind: 'frame', frame: group });
  return group;
}

/** With a memory model, CS is assumed to follow the code. */
function followCode(pass: Pass): void {
  const segment = pass.open.at(-1);
  const cs = pass.register('cs');
  if (pass.model && cs && segment?.className === 'code')
    pass.assumed.set(cs, segment.group ?? segment);
}

function readAttribute(pass: Pass, operands: TasmCursor, segment: TasmSegment): void {
  const token = operands.next('attribute');
  const { key } = token;
  const alignment = ALIGNMENTS.get(key);
  if (token.kind === 'string') segment.className = unquoted(token).toLowerCase();
  else if (alignment) segment.alignment = alignment;
  else if (key === 'use16' || key === 'use32') segment.bits = key === 'use16' ? 16 : 32;
  else if (key === 'stack') segment.isStack = true;
  else if (key === 'at') segment.at = readConstant(pass, operands);
  else if (!LINKER_ATTRIBUTES.has(key) && key !== ',') {
    const known = [...ALIGNMENTS.keys(), ...LINKER_ATTRIBUTES, 'use16', 'use32', 'stack'];
    const fix = fixForName(key, known) ?? `A class name goes in quotes: '${token.text}'.`;
    fail(`${token.text} is not an attribute of a segment`, token, fix);
  }
}

const openSegment: TasmDirective = (pass, statement) => {
  const segment = declareSegment(pass, requireName(statement));
  enforceLimit('nesting', pass.open.push(segment));
  while (!statement.operands.done) readAttribute(pass, statement.operands, segment);
  followCode(pass);
  describeOpenSegment(pass);
};

const ends: TasmDirective = (pass, { name, keyword }) => {
  const structure = pass.structures.pop();
  if (structure) closeStructure(pass, structure);
  const closed = structure ? structure.name?.text : pass.open.pop()?.name;
  if (!structure && !closed) {
    const message = 'this ENDS has no open segment or structure to close';
    return pass.model
      ? pass.warn({ id: 'unopened-ends', message, place: keyword })
      : fail(message, keyword);
  }
  if (name && closed && name.key !== closed.toLowerCase()) {
    pass.warn({
      id: 'ends-name-differs',
      subject: name.text,
      message: `this ENDS names ${name.text}, but it closes ${closed}`,
      place: name,
      fix: `Write ${closed} ENDS.`,
    });
  }
  followCode(pass);
  describeOpenSegment(pass);
};

function readFrame(pass: Pass, operands: TasmCursor): SegmentFrame | undefined {
  const start = operands.index;
  const { paragraphOf, segment, unknown } = readValue(pass, operands);
  if (paragraphOf || segment || unknown) return paragraphOf ?? segment;
  return fail('this must be the name of a segment or group', operands.since(start));
}

const group: TasmDirective = (pass, statement) => {
  const { operands } = statement;
  const frame = declareGroup(pass, requireName(statement));
  operands.list(() => {
    const { place } = operands;
    const member = readFrame(pass, operands);
    if (member instanceof SegmentGroup) fail('a group holds segments, not other groups', place);
    if (!member || member.group === frame) return;
    pass.unsettled ||= member.group === undefined;
    member.group = frame;
  });
};

function assumeOne(pass: Pass, operands: TasmCursor): void {
  if (operands.accept('nothing')) return pass.assumed.clear();
  const name = operands.name('segment-register');
  const register =
    pass.register(name.key) ??
    fail(
      `${name.text} is not a register`,
      name,
      fixForName(name.key, ['cs', 'ds', 'es', 'ss', 'fs', 'gs']),
    );
  operands.expect(':');
  pass.assumesCs ||= register.name === 'cs';
  pass.assumed.delete(register);
  pass.pointsTo.delete(register);
  if (operands.accept('nothing') || operands.accept('error')) return;
  if (register.class === 'segment') {
    const frame = readFrame(pass, operands);
    if (frame) pass.assumed.set(register, frame);
  } else {
    operands.expect('ptr');
    pass.pointsTo.set(register, readType(pass, operands));
  }
}

const assume: TasmDirective = (pass, { operands }) => {
  do assumeOne(pass, operands);
  while ((operands.accept(',') || operands.key(1) === ':') && !operands.done);
};

const org: TasmDirective = (pass, { operands }) => {
  const start = operands.index;
  const value = readValue(pass, operands);
  const place = operands.since(start);
  const position = value.segment ? value.number : constantOf(pass, value, place);
  if (value.unknown) return;
  if (position < 0) fail('ORG cannot go below the start of the segment', place);
  const structure = pass.structures.at(-1);
  if (structure) {
    structure.position = position;
    return;
  }
  if (pass.open.length === 0) {
    const message = 'ORG has no effect outside a segment';
    return pass.warn({ id: 'org-outside-segment', message, place });
  }
  const { section } = pass.segment;
  section.position = Math.min(position, section.size);
  if (position > section.size) pass.emit(reservedPiece(position - section.size), 'padding');
};

/** In code the gap is filled as TASM fills it, with instructions that do nothing. */
function align(pass: Pass, alignment: number, mayBeCode = true): void {
  const structure = pass.structures.at(-1);
  if (structure) {
    structure.position = alignUp(structure.position, alignment);
    structure.size = Math.max(structure.size, structure.position);
    return;
  }
  const { segment } = pass;
  const gap = alignUp(segment.section.position, alignment) - segment.section.position;
  const cs = pass.register('cs');
  const code = cs && pass.assumed.get(cs);
  if (!mayBeCode || !code || (code !== segment && code !== segment.group)) {
    return pass.emit({ ...filledPiece([0]), count: gap }, 'padding');
  }
  pass.emit({ ...filledPiece(XCHG_BX_BX), count: gap >> 1 }, 'padding');
  pass.emit({ ...filledPiece(NOP), count: gap & 1 }, 'padding');
}

const alignDirective: TasmDirective = (pass, { operands }) => {
  const { place } = operands;
  const alignment = operands.done
    ? (pass.open.at(-1)?.alignment ?? 1)
    : readConstant(pass, operands);
  if (!Number.isInteger(Math.log2(alignment))) fail('ALIGN needs a power of two', place);
  const segment = pass.open.at(-1);
  if (segment && pass.structures.length === 0 && alignment > segment.alignment) {
    const fix =
      'The address is aligned only within the segment. Give the segment a larger alignment, such as PAGE.';
    const message = `the segment ${segment.name} is itself aligned to only ${segment.alignment} bytes`;
    pass.warn({ id: 'segment-less-aligned', subject: segment.name, message, place, fix });
  }
  align(pass, alignment);
};

export const SEGMENT_DIRECTIVES: Record<string, TasmDirective> = {
  segment: openSegment,
  ends,
  group,
  assume,
  org,
  align: alignDirective,
  even: (pass) => align(pass, 2),
  evendata: (pass) => align(pass, 2, false),
  dosseg: (pass) => void (pass.segmentOrder = 'dos'),
  '.dosseg': (pass) => void (pass.segmentOrder = 'dos'),
  '.alpha': (pass) => void (pass.segmentOrder = 'alphabetical'),
  '.seq': (pass) => void (pass.segmentOrder = 'source'),
};
