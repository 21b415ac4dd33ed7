/** Joins the debug information of several modules, such as a loader, a kernel and its programs. */
import type { ProgramSymbol, Span } from '../assembler/program';
import type { DebugInfo } from './debug-info';

/** A module, and the offsets from `start` up to `end` that it has in the combined information. */
interface PlacedModule {
  module: DebugInfo;
  start: number;
  end: number;
}

/** Zeros between two modules, so that no comparison of bytes runs from one into the next. */
const GAP = 16;

/** The size of a module with the space that it reserves after its last byte. */
function extentOf({ bytes, spans, symbols }: DebugInfo): number {
  const last = spans.at(-1);
  const size = Math.max(bytes.length, last ? last.offset + last.length : 0);
  return symbols.reduce((most, { offset = 0 }) => Math.max(most, offset), size);
}

/** The first offset at which `whole` holds all of `part`, or -1. */
function indexOfBytes(whole: Uint8Array, part: Uint8Array): number {
  for (let at = whole.indexOf(part[0]); at >= 0; at = whole.indexOf(part[0], at + 1)) {
    if (part.every((byte, index) => whole[at + index] === byte)) return at;
  }
  return -1;
}

/** The parts of a span that lie between two offsets. There is one part or none. */
function clip(span: Span, start: number, end: number): Span[] {
  const offset = Math.max(span.offset, start);
  const length = Math.min(span.offset + span.length, end) - offset;
  const address = span.address + offset - span.offset;
  return length > 0 ? [{ ...span, offset, length, address }] : [];
}

/** A module's lines replace those that were there, such as the INCBIN that put it in the image. */
function overlay(below: Span[], { module, start, end }: PlacedModule): Span[] {
  const moved = module.spans.map((span) => ({ ...span, offset: span.offset + start }));
  return [
    ...below.flatMap((span) => clip(span, 0, start)),
    ...moved.flatMap((span) => clip(span, start, end)),
    ...below.flatMap((span) => clip(span, end, Infinity)),
  ];
}

function movedSymbol(symbol: ProgramSymbol, start: number): ProgramSymbol {
  return symbol.offset === undefined ? symbol : { ...symbol, offset: symbol.offset + start };
}

/** A line is known by its file's name, so one name cannot stand for two texts. */
function modulesByFile(modules: readonly DebugInfo[]): Map<string, DebugInfo> {
  const owners = new Map<string, DebugInfo>();
  for (const module of modules) {
    for (const file of module.files) {
      const owner = owners.get(file) ?? module;
      if (owner.sourceText(file) !== module.sourceText(file))
        throw new RangeError(`Two modules have different source files with the name ${file}.`);
      owners.set(file, owner);
    }
  }
  return owners;
}

/**
 * `image` describes the image that the machine loads. A module whose bytes are part of that image
 * takes its offsets there. Any other module gets offsets after the image's, and is found in memory
 * by its bytes. If two modules define one name, `findSymbol` gives the earlier module's symbol.
 */
export function combineDebugInfo(image: DebugInfo, others: readonly DebugInfo[]): DebugInfo {
  const modules = [image, ...others];
  const owners = modulesByFile(modules);
  const placed: PlacedModule[] = [{ module: image, start: 0, end: extentOf(image) }];
  const inImage = others.map(({ bytes }) => indexOfBytes(image.bytes, bytes));
  // The space that a module in the image reserves may reach beyond the image's own.
  const ends = others.map((module, at) => (inImage[at] < 0 ? 0 : inImage[at] + extentOf(module)));
  const firstFree = Math.max(placed[0].end, ...ends) + GAP;
  let free = firstFree;
  others.forEach((module, at) => {
    const start = inImage[at] < 0 ? free : inImage[at];
    const end = start + (inImage[at] < 0 ? extentOf(module) : module.bytes.length);
    placed.push({ module, start, end });
    free = Math.max(free, end + GAP);
  });
  const bytes = new Uint8Array(
    Math.max(...placed.map(({ module, start }) => start + module.bytes.length)),
  );
  for (const { module, start } of placed) bytes.set(module.bytes, start);
  const moduleAt = (offset: number): PlacedModule | undefined =>
    placed.findLast(({ start, end }) => offset >= start && offset < end);
  return {
    bytes,
    imageEnd: Math.min(image.imageEnd, firstFree),
    spans: placed.reduce(overlay, []),
    symbols: placed.flatMap(({ module, start }) =>
      module.symbols.map((symbol) => movedSymbol(symbol, start)),
    ),
    files: [...owners.keys()],
    mainFile: (modules.find(({ files }) => files.length > 0) ?? image).mainFile,
    sourceText: (file) => owners.get(file)?.sourceText(file),
    dialectOf: (file) => owners.get(file)?.dialectOf(file),
    isUserCode: (source) => modules.some((module) => module.isUserCode(source)),
    findSymbol(name) {
      for (const { module, start } of placed) {
        const symbol = module.findSymbol(name);
        if (symbol) return movedSymbol(symbol, start);
      }
      return undefined;
    },
    functionAt(offset) {
      const owner = moduleAt(offset);
      return owner?.module.functionAt(offset - owner.start);
    },
    unwind(offset, frame, readStack) {
      const owner = moduleAt(offset);
      return owner?.module.unwind?.(offset - owner.start, frame, readStack);
    },
  };
}
