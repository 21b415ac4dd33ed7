import * as v from 'valibot';

/** The limits on instructors' and students' input. docs/instructors.md lists them. */
export const CLASSROOM_LIMITS = {
  tasks: 100,
  students: 5000,
  /** Other ids of one student. */
  aliases: 10,
  problems: 50,
  points: 1000,
  /** Characters of an id, a name or a title. */
  line: 200,
  /** Characters of instructions or conclusions. */
  prose: 20_000,
  assignmentBytes: 10e6,
  handInBytes: 5e6,
  tableBytes: 10e6,
  tableRows: 20_000,
  tableColumns: 2000,
  /** The total size of all the zips in one batch. */
  zipBytes: 500e6,
  zipDepth: 3,
  secondsPerFile: 120,
};

export function textUpTo(most: number): v.GenericSchema<string> {
  return v.pipe(v.string(), v.maxLength(most, `It has more than ${most} characters`));
}

export function wholeNumberBetween(least: number, most: number): v.GenericSchema<number> {
  const message = `It must be a whole number from ${least} to ${most}`;
  return v.pipe(
    v.number(message),
    v.check((value) => Number.isInteger(value) && value >= least && value <= most, message),
  );
}

export function listUpTo<Item>(
  item: v.GenericSchema<unknown, Item>,
  most: number,
): v.GenericSchema<unknown, Item[]> {
  return v.pipe(v.array(item), v.maxLength(most, `It has more than ${most} entries`));
}

/** A date and time, as `Date.toISOString` writes it. */
export const timestamp = v.pipe(
  v.string(),
  v.isoTimestamp('It must be a date and time, such as 2031-05-31T21:00:00Z'),
  v.check((text) => !Number.isNaN(Date.parse(text)), 'There is no such date'),
);
