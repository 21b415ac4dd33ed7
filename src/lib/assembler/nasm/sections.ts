/** The sections of a flat binary, and where NASM puts them. */
import { SourceError, type LineOrigin } from '../diagnostics';
import { alignUp, OutputSection } from '../layout';
import type { SectionBase } from './symbols';

export class FlatSection {
  /** Only the last pass writes to it. */
  contents = new OutputSection();
  /** The address that its labels count from: `section.NAME.vstart`. */
  readonly base: SectionBase = { address: 0 };
  /** Where it is loaded: `section.NAME.start`. */
  readonly loadBase: SectionBase = { address: 0 };
  /** Its size so far in this pass. */
  position = 0;
  nobits: boolean;
  start?: number;
  vstart?: number;
  align?: number;
  valign?: number;
  follows?: string;
  vfollows?: string;

  constructor(
    readonly name: string,
    readonly origin: LineOrigin,
  ) {
    this.nobits = name === '.bss';
  }
}

export class LayoutError extends SourceError {
  constructor(
    readonly origin: LineOrigin,
    message: string,
  ) {
    super({ message });
  }
}

const DEFAULT_ALIGNMENT = 4;

function circleError({ name, origin }: FlatSection): LayoutError {
  return new LayoutError(
    origin,
    `section ${name} is in a circle of sections that follow one another`,
  );
}

function named(sections: FlatSection[], name: string, follower: FlatSection): FlatSection {
  const found = sections.find((section) => section.name === name && section !== follower);
  if (!found)
    throw new LayoutError(
      follower.origin,
      `section ${follower.name} cannot follow ${name}: no other section has that name`,
    );
  return found;
}

/** A section with no `start=` or `follows=` stays behind the one declared before it. */
function inFileOrder(sections: FlatSection[]): FlatSection[] {
  const runs: FlatSection[][] = [];
  for (const section of sections) {
    if (runs.length === 0 || section.start !== undefined || section.follows !== undefined)
      runs.push([section]);
    else runs[runs.length - 1].push(section);
  }
  const followers = new Map<FlatSection, FlatSection[]>();
  for (const run of runs) {
    const [leader] = run;
    if (leader.follows === undefined) continue;
    const followed = named(sections, leader.follows, leader);
    if (followers.has(followed))
      throw new LayoutError(leader.origin, `two sections cannot both follow ${followed.name}`);
    followers.set(followed, run);
  }
  const withFollowers = (run: FlatSection[]): FlatSection[] =>
    run.flatMap((section) => [section, ...withFollowers(followers.get(section) ?? [])]);
  const ordered = runs
    .filter(([leader]) => leader.follows === undefined)
    .sort(([a], [b]) => (a.start ?? -1) - (b.start ?? -1))
    .flatMap(withFollowers);
  const lost = sections.find((section) => !ordered.includes(section));
  if (lost) throw circleError(lost);
  return ordered;
}

function assignLoadAddresses(ordered: FlatSection[], origin: number): void {
  let end = origin;
  for (const [index, section] of ordered.entries()) {
    const start =
      section.start ?? alignUp(end, section.align ?? (index === 0 ? 1 : DEFAULT_ALIGNMENT));
    if (start < end && section.position > 0) {
      const message =
        start < origin
          ? `section ${section.name} starts before the ORG address`
          : `section ${section.name} overlaps the section before it by ${end - start} bytes`;
      throw new LayoutError(section.origin, message);
    }
    section.loadBase.address = start;
    if (section.valign !== undefined && section.vfollows === undefined)
      section.vstart ??= alignUp(end, section.valign);
    end = Math.max(end, start + section.position);
  }
}

/**
 * By default, a `nobits` section follows the one declared before it, and `.bss` follows the whole
 * file.
 */
function assignRunAddresses(sections: FlatSection[], lastInFile: FlatSection): void {
  const done = new Set<FlatSection>();
  const assign = (section: FlatSection, waiting: FlatSection[]): void => {
    if (done.has(section)) return;
    if (waiting.includes(section)) throw circleError(section);
    const { nobits, name, base } = section;
    const vstart = section.vstart ?? (nobits ? section.start : undefined);
    const vfollows = section.vfollows ?? (nobits ? section.follows : undefined);
    if (vstart !== undefined) base.address = vstart;
    else if (vfollows === undefined && !nobits) base.address = section.loadBase.address;
    else {
      const previous = name === '.bss' ? lastInFile : sections[sections.indexOf(section) - 1];
      const followed =
        vfollows === undefined ? (previous ?? lastInFile) : named(sections, vfollows, section);
      assign(followed, [...waiting, section]);
      base.address = alignUp(
        followed.base.address + followed.position,
        section.valign ?? (nobits ? section.align : undefined) ?? DEFAULT_ALIGNMENT,
      );
    }
    if (nobits) section.loadBase.address = base.address;
    done.add(section);
  };
  for (const section of sections) assign(section, []);
}

/** Gives each section its addresses. Returns the address of the file's first byte, and its size. */
export function layOut(
  sections: FlatSection[],
  org: number | undefined,
): { origin: number; size: number } {
  const ordered = inFileOrder(sections.filter(({ nobits }) => !nobits));
  const origin = org ?? ordered[0]?.start ?? 0;
  assignLoadAddresses(ordered, origin);
  assignRunAddresses(sections, ordered.at(-1) ?? sections[0]);
  const last = ordered.findLast(({ position }) => position > 0);
  return { origin, size: last ? last.loadBase.address + last.position - origin : 0 };
}
