import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  exerciseTask,
  forClass,
  parseAssignment,
  type Assignment,
  type Task,
} from '../../../src/lib/exercise/classroom/assignment';
import { affectedBy, describeEffects } from '../../../src/lib/exercise/classroom/changes';
import {
  describeEnrolment,
  enrol,
  type ListedStudent,
} from '../../../src/lib/exercise/classroom/numbering';
import { rosterNumberOf, tasksFor } from '../../../src/lib/exercise/classroom/allocation';
import { ASSIGNMENT, SCALE } from './class';

const listed = (id: string, more: Partial<ListedStudent> = {}): ListedStudent => ({
  id,
  name: '',
  aliases: [],
  ...more,
});
const withRoster = (assignment: Assignment, list: ListedStudent[], renumber = false) => ({
  ...assignment,
  ...enrol(assignment, list, renumber),
});
const numbers = ({ roster }: Assignment) => roster.map(({ id, number }) => `${id} ${number}`);

describe('a new roster', () => {
  test('gives a late student the next number, wherever they stand in the table', () => {
    const running = ['aaa', 'ALEE', 'bkim'].map((id, at) => listed(id, { number: at + 1 }));
    const after = withRoster(ASSIGNMENT, running);
    expect(numbers(after)).toEqual(['aaa 4', 'ALEE 1', 'bkim 2']);
    expect(after.roster[1]).toMatchObject({ name: 'Ann Lee', aliases: ['ann@example.edu', '501'] });
    expect(affectedBy(ASSIGNMENT, after)).toEqual([]);
    expect(describeEnrolment(ASSIGNMENT, running, after).join()).toMatch(
      /aaa, ALEE, bkim.*not in the table: 00417/,
    );
  });

  test("keeps the numbers that the class's copy knows only by their hashes", () => {
    const after = withRoster(forClass(ASSIGNMENT), [listed('aaa'), listed('bkim')]);
    expect(numbers(after)).toEqual(['aaa 4', 'bkim 2']);
  });

  test('of another class starts at 1, and so does one that is numbered again', () => {
    expect(numbers(withRoster(ASSIGNMENT, [listed('x'), listed('y')]))).toEqual(['x 1', 'y 2']);
    expect(numbers(withRoster(ASSIGNMENT, [listed('x'), listed('alee')], true))).toEqual([
      'x 1',
      'alee 2',
    ]);
  });

  test('knows a student under another id, and says that their variant changes', () => {
    const after = withRoster(ASSIGNMENT, [listed('bk', { name: 'Kim Bo' }), listed('501')]);
    expect(numbers(after)).toEqual(['bk 2', '501 1']);
    expect(after.roster.map(({ aliases }) => aliases)).toEqual([[], ['alee', 'ann@example.edu']]);
    expect(describeEffects(affectedBy(ASSIGNMENT, after)[0].effects)).toEqual([
      'The id to sign in with becomes bk.',
      '"Scale AX" gets other personal numbers, which earlier work does not fit.',
    ]);
  });

  test("does not put those who left into the class's copy", () => {
    const after = withRoster(ASSIGNMENT, [listed('alee')]);
    expect(JSON.stringify(after)).toContain('bkim');
    expect(JSON.stringify(forClass(after))).not.toContain('bkim');
  });

  test('never changes a number, however students come, go and are sorted', () => {
    const ids = Array.from({ length: 12 }, (_, at) => `s${at}`);
    const table = fc.record({ ids: fc.shuffledSubarray(ids), isNumbered: fc.boolean() });
    const property = fc.property(fc.array(table, { maxLength: 8 }), (tables) => {
      let assignment: Assignment = { ...ASSIGNMENT, roster: [] };
      const given = new Map<string, number>();
      for (const { ids, isNumbered } of tables) {
        const list = [...ids, 'stays'].map((id, at) =>
          listed(id, { number: isNumbered ? at + 1 : undefined }),
        );
        assignment = parseAssignment(JSON.parse(JSON.stringify(withRoster(assignment, list))));
        for (const { id, number } of assignment.roster) {
          expect(number).toBe(given.get(id) ?? number);
          expect(rosterNumberOf(forClass(assignment), id)).toBe(number);
          given.set(id, number);
        }
        expect(new Set(given.values()).size).toBe(given.size);
      }
    });
    fc.assert(property, { seed: 11, numRuns: 150 });
  });
});

describe('a change to an assignment', () => {
  const lab = (name: string, byNumber = true): Task => ({
    kind: 'lab',
    lab: name,
    points: 1,
    byNumber,
  });
  const whose = (before: Partial<Assignment>, after: Partial<Assignment>) =>
    affectedBy({ ...ASSIGNMENT, ...before }, { ...ASSIGNMENT, ...before, ...after }).map(
      ({ student }) => student.id || student.number,
    );
  const EVERYONE = ['alee', 'bkim', '00417'];

  test('names those whose task is dealt to somebody else', () => {
    const two = { tasks: [lab('a'), lab('b')] };
    expect(whose(two, { tasks: [...two.tasks, lab('c')] })).toEqual(['00417']);
    expect(whose(two, { tasks: [...two.tasks, lab('c', false)] })).toEqual([]);
    expect(whose({ ...two, roster: [] }, { tasks: [lab('a')] }).slice(0, 3)).toEqual([2, 4, 6]);
  });

  test('names everyone when the variants or the problems change', () => {
    const edited = (change: object) => ({ tasks: [exerciseTask({ ...SCALE, ...change })] });
    expect(whose({}, { personal: false })).toEqual(EVERYONE);
    expect(whose({}, edited({ variant: { factor: 'random(3, 9)' } }))).toEqual(EVERYONE);
    expect(whose({}, edited({ statement: 'In other words.' }))).toEqual([]);
    const practice = (count: number) => ({
      tasks: [
        { kind: 'practice', practice: 'translate', count, points: 1, byNumber: false } as const,
      ],
    });
    expect(whose(practice(5), practice(4))).toEqual(EVERYONE);
    expect(whose(practice(5), practice(6))).toEqual([]);
  });

  test('names exactly those who get another number or lose a task', () => {
    const tasks = fc
      .shuffledSubarray([...'abcde'])
      .chain((names) =>
        fc.tuple(...names.map((name) => fc.boolean().map((byNumber) => lab(name, byNumber)))),
      );
    const variants = fc.array(
      fc.option(fc.integer({ min: 1, max: 4 }), { freq: 2, nil: undefined }),
      { minLength: 3, maxLength: 3 },
    );
    const property = fc.property(tasks, tasks, variants, (first, second, chosen) => {
      const list = EVERYONE.map((id, at) =>
        listed(id, { number: chosen[at], numberIsChosen: !!chosen[at] }),
      );
      const names = (of: Task[], number: number) =>
        tasksFor(of, number).map((task) => task.kind === 'lab' && task.lab);
      const expected = EVERYONE.filter((_, at) => {
        const number = chosen[at] ?? at + 1;
        return (
          number !== at + 1 ||
          names(first, at + 1).some((name) => !names(second, number).includes(name))
        );
      });
      expect(whose({ tasks: first }, { tasks: second, ...enrol(ASSIGNMENT, list) })).toEqual(
        expected,
      );
    });
    fc.assert(property, { seed: 11, numRuns: 500 });
  });
});
