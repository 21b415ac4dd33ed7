/**
 * A hop of a lesson, in the fragment of a link. People keep these links, so every later release must
 * read this version. docs/instructors.md lists the fields.
 */
import { InputError } from '../../exercise/exchange/input-error';
import { decimal } from '../../x86/hex';
import { HOP_LINK_PREFIX } from './prefix';

const VERSION = 1;
/** A link opens by running the program from its start, which must not take more than some seconds. */
export const MOST_STEPS = 200_000_000;
/** A label that is reached more often than this is in a busy loop, and is slow to count. */
export const MOST_VISITS = 500;
const MOST_HOPS = 10_000;

/** A step of a run, said in several ways, so that it can be found after the program has changed. */
export interface StepAddress {
  /** The last label that the run passed, which time that was, and the steps taken since. */
  anchor?: { label: string; visit: number; after: number };
  /** The steps taken since the program's start. */
  step: number;
  /** A checksum of the instruction's source, as eight hex digits. */
  code: string;
}

/** A hop among the scenes of a step. The numbers count from 1. */
export interface HopAddress {
  figure: string;
  /** Which of the step's scenes of that figure. */
  scene: number;
  pinned: boolean;
  /** The id of the value in the bit-field figure. */
  value?: string;
  hop: number;
  /** How many hops the scene had when the link was made. */
  hops: number;
}

export interface HopLink {
  machine: string;
  at: StepAddress;
  /** A machine that has stopped shows no figure. */
  shows?: HopAddress;
}

/** The fragment, with its `#`. The checksum comes last, so a link that is cut anywhere is noticed. */
export function writeHopLink({ machine, at, shows }: HopLink): string {
  const fields = {
    machine,
    ...at.anchor,
    step: at.step,
    ...shows,
    pinned: shows?.pinned ? 1 : undefined,
    code: at.code,
  };
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return `${HOP_LINK_PREFIX}${VERSION}&${query}`;
}

/** Throws an `InputError` that names the cause. Fields that this release does not know are ignored. */
export function readHopLink(fragment: string): HopLink {
  // A link at the end of a sentence often takes the full stop or a bracket with it.
  const query = new URLSearchParams(fragment.slice(1).replace(/[.,;:!?)\]]+$/, ''));
  const text = (name: string, pattern = /^.{1,200}$/): string => {
    const value = query.get(name);
    if (value === null)
      throw new InputError(`This link is damaged or cut short. It has no “${name}”.`);
    if (!pattern.test(value))
      throw new InputError(`This link is damaged or cut short. Its “${name}” is not valid.`);
    return value;
  };
  const number = (name: string, least: number, most: number): number => {
    const value = Number(text(name, /^\d{1,15}$/));
    if (value >= least && value <= most) return value;
    throw new InputError(
      `This link is not valid. Its “${name}” must be from ${decimal(least)} to ${decimal(most)}.`,
    );
  };

  const version = number(HOP_LINK_PREFIX.slice(1, -1), 1, Number.MAX_SAFE_INTEGER);
  if (version > VERSION) {
    throw new InputError(
      `This link was made by a newer Ringside. It has format version ${version}, and this Ringside reads version ${VERSION}.`,
    );
  }
  const code = text('code', /^[\da-f]{8}$/);
  const anchor = (): StepAddress['anchor'] => ({
    label: text('label'),
    visit: number('visit', 1, MOST_VISITS),
    after: number('after', 0, MOST_STEPS),
  });
  const shows = (hops: number): HopAddress => ({
    figure: text('figure', /^[a-z][a-z\d-]{0,39}$/),
    scene: number('scene', 1, MOST_HOPS),
    pinned: query.has('pinned'),
    value: query.has('value') ? text('value') : undefined,
    hop: number('hop', 1, hops),
    hops,
  });
  return {
    machine: text('machine'),
    at: {
      anchor: query.has('label') ? anchor() : undefined,
      step: number('step', 0, MOST_STEPS),
      code,
    },
    shows: query.has('figure') ? shows(number('hops', 1, MOST_HOPS)) : undefined,
  };
}
