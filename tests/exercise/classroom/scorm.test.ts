import { Scorm12API } from 'scorm-again/scorm12';
import { describe, expect, test } from 'vitest';
import { forClass, type Assignment } from '../../../src/lib/exercise/classroom/assignment';
import { loginsOf, rosterIdOf } from '../../../src/lib/exercise/classroom/lms/logins';
import { ScormSession } from '../../../src/lib/exercise/classroom/lms/scorm-session';
import { Random } from '../../../src/lib/x86/random';
import { ASSIGNMENT } from './class';

/** A visit to scorm-again, which refuses what the SCORM 1.2 data model forbids. */
function visit(core: object, more: object = {}) {
  const api = new Scorm12API({ logLevel: 5 });
  api.loadFromJSON({ core: { student_id: 'bkim', ...core }, ...more }, 'cmi');
  const session = ScormSession.begin(api)!;
  const result = () => [api.cmi.core.lesson_status, api.cmi.core.score.raw];
  return { api, session, result };
}

describe('a visit that does not count', () => {
  const UNCREDITED = [
    [{ lesson_mode: 'browse', credit: 'no-credit' }, 'browse'],
    [{ lesson_mode: 'review', credit: 'no-credit' }, 'review'],
    [{ lesson_mode: 'review', credit: 'credit' }, 'review'],
    [{ lesson_mode: 'normal', credit: 'no-credit' }, 'no-credit'],
  ] as const;

  test.each(UNCREDITED)('with %o changes no score, status or work', (core, reason) => {
    const recorded = { lesson_status: 'incomplete', score: { raw: '40' } };
    const { api, session, result } = visit({ ...core, ...recorded }, { suspend_data: 'old' });
    expect(session.uncredited).toBe(reason);
    expect([session.suspend('new'), session.report(100, 60)]).toEqual([false, false]);
    expect([...result(), api.cmi.suspend_data]).toEqual(['incomplete', '40', 'old']);
  });

  test.each(UNCREDITED)('with %o begins no attempt', (core, reason) => {
    expect(visit(core).result()).toEqual([reason === 'browse' ? 'browsed' : 'not attempted', '']);
  });
});

describe('a visit for credit', () => {
  test.each([
    ['not attempted', 'incomplete'],
    ['browsed', 'incomplete'],
    ['incomplete', 'incomplete'],
    ['failed', 'failed'],
    ['completed', 'completed'],
    ['passed', 'passed'],
  ])('turns the status "%s" into "%s" by opening, and sets no score', (before, after) => {
    expect(visit({ lesson_status: before }).result()).toEqual([after, '']);
  });

  test('keeps a better recorded result, and raises a worse one', () => {
    const { session, result } = visit({ lesson_status: 'passed', score: { raw: '80' } });
    expect([session.report(10, 60), ...result()]).toEqual([true, 'passed', '80']);
    expect([session.report(90.5, 95), ...result()]).toEqual([true, 'passed', '90.5']);
  });

  test.each([
    ['', 60, 'passed'],
    ['', 59.99, 'incomplete'],
    ['80', 70, 'incomplete'],
    ['50', 50, 'passed'],
  ])('with the mastery score "%s" and a pass mark of 60, %d is "%s"', (mastery, score, status) => {
    const { session, result } = visit({}, { student_data: { mastery_score: mastery } });
    session.report(score, 60);
    expect(result()).toEqual([status, `${score}`]);
  });

  test.each(['resume', 'ab-initio', ''])('with the entry "%s" gets its suspend data', (entry) => {
    expect(visit({ entry }, { suspend_data: 'kept' }).session.suspendData).toBe('kept');
  });
});

describe('an LMS’s id for a student', () => {
  const classOf = (...students: string[][]): Assignment => ({
    ...ASSIGNMENT,
    roster: students.map(([id, ...aliases], at) => ({ id, name: '', number: at + 1, aliases })),
  });
  const find = (assignment: Assignment, login: string) =>
    rosterIdOf(forClass(assignment), loginsOf(assignment), login);
  const mixed = classOf(
    ['20260041', 'ann.lee@example.edu', 'alee'],
    ['КВ-31/07', 'kim@example.edu'],
    ['20260043', 'kim@other.example', 'ann.lee', '20260041'],
    ['cy@example.edu'],
  );

  test.each([
    ['a username', 'ALee', '20260041'],
    ['an email address', 'kim@example.edu', 'КВ-31/07'],
    ['the local part of an id', 'cy', 'cy@example.edu'],
    ['one student’s username and another’s local part', 'ann.lee', '20260043'],
    ['one student’s id and another’s alias', '20260041', '20260041'],
    ['a local part that two share', 'kim', undefined],
    ['unknown', 'zed', undefined],
  ])('that is %s leads to the roster id, or to a question', (_, login, id) => {
    expect(find(mixed, login)).toBe(id);
  });

  test('stands as it is where there is no roster', () => {
    expect(find(classOf(), 'zed')).toBe('zed');
  });

  test('is found for everyone in a large class, whose package shows no id or login', () => {
    const random = new Random('class');
    const students = Array.from({ length: 500 }, (_, at) => [
      `${20_260_000 + at}`,
      `user${random.dword()}@example.edu`,
    ]);
    const assignment = classOf(...students);
    const [copy, logins] = [forClass(assignment), loginsOf(assignment)];
    const found = students.map(([, email]) => rosterIdOf(copy, logins, email.split('@')[0]));
    expect(found).toEqual(students.map(([id]) => id));
    const unpacked = logins.map(([hash, id]) => hash + Buffer.from(id, 'base64url')).join();
    expect(unpacked).not.toMatch(/20260\d{3}|user/);
  });
});
