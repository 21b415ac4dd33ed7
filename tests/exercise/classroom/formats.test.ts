import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import {
  assignmentHash,
  readAssignmentFile,
  readAssignmentLink,
} from '../../../src/lib/exercise/classroom/assignment';
import { readHandIn } from '../../../src/lib/exercise/classroom/hand-in';
import { scormPackage } from '../../../src/lib/exercise/classroom/lms/scorm-package';
import {
  findScormApi,
  type ScormWindow,
  type ScormApi,
} from '../../../src/lib/exercise/classroom/lms/scorm-session';
import {
  unpackSuspendData,
  packSuspendData,
} from '../../../src/lib/exercise/classroom/lms/suspend-data';
import { resolveAssignment } from '../../../src/lib/exercise/classroom/resolved-assignment';
import { rosterNumberOf } from '../../../src/lib/exercise/classroom/allocation';
import { packFragment, unpackFragment } from '../../../src/lib/exercise/exchange/fragment';
import { Random } from '../../../src/lib/x86/random';
import { labFolders, readLab } from '../../../src/markdown/labs';
import { contentLibrary } from '../../../src/markdown/content-library';
import { ASSIGNMENT, mark, SCALE } from './class';

/** Files as version 1 wrote them. Every later release must read them: add to these, never change them. */
const fixture = (name: string) => readFileSync(`tests/exercise/classroom/fixtures/${name}`, 'utf8');
const assignment = readAssignmentFile(fixture('assignment-1.json'));
const handIn = readHandIn(fixture('hand-in-1.json'));
const { tasks } = await resolveAssignment(assignment, contentLibrary());

describe('version 1', () => {
  test('of an assignment and a hand-in open whole', () => {
    expect(assignment).toEqual(JSON.parse(fixture('assignment-1.json')));
    expect(handIn).toEqual(JSON.parse(fixture('hand-in-1.json')));
  });

  test('of a hand-in keeps its variant and its practice problems', async () => {
    const { sent } = await mark({ 'ann.json': fixture('hand-in-1.json') }, assignment);
    expect(sent[0].tasks.map(({ score }) => score)).toEqual([8, 0, 1]);
  });

  test('of a link knows the numbers of the roster, even after a mail program has folded it', () => {
    const linked = readAssignmentLink(
      `https://example.edu/${fixture('link-1.txt').replace(/.{70}/g, '$&\n')}`,
    )!;
    expect(linked).toMatchObject({ title: 'Week 3', due: assignment.due, roster: [] });
    expect(['BKim', '00417', 'zed'].map((id) => rosterNumberOf(linked, id))).toEqual([
      2,
      3,
      undefined,
    ]);
  });

  test('of an exercise serves as an assignment', () => {
    expect(readAssignmentFile(fixture('exercise-1.json')).tasks).toMatchObject([
      { exercise: SCALE, points: 4 },
    ]);
  });

  test('of suspend data resumes', () => {
    expect(unpackSuspendData(fixture('suspend-data-1.txt').trim(), tasks)).toEqual({
      handIn,
      lost: [],
    });
  });
});

test('a newer version of anything is refused as such', () => {
  const newer = (name: string) =>
    JSON.stringify({ ...JSON.parse(fixture(name)), version: 2, tasks: 0 });
  const advice = /format version 2.*Update Ringside/;
  expect(() => readAssignmentFile(newer('assignment-1.json'))).toThrow(advice);
  expect(() => readAssignmentFile(newer('exercise-1.json'))).toThrow(advice);
  expect(() => readHandIn(newer('hand-in-1.json'))).toThrow(advice);
  expect(() => readAssignmentLink(`#a=${packFragment(newer('assignment-1.json'))}`)).toThrow(
    advice,
  );
  expect(() => unpackSuspendData('2.x', tasks)).toThrow('newer');
});

test('a field that is not valid is named, and so is a file of another kind', () => {
  const points = fixture('assignment-1.json').replace('"points": 10', '"points": -1');
  expect(() => readAssignmentFile(points)).toThrow('at tasks.1.points. It must be a number from 0');
  expect(() => readHandIn(fixture('assignment-1.json'))).toThrow(
    'It is a Ringside assignment file',
  );
});

describe('what students get', () => {
  const title = '<b>&"\x07]]>';
  const zip = unzipSync(
    scormPackage({ ...ASSIGNMENT, title }, new Map([['a b.js', strToU8('1')]])),
  );

  test.each([
    ['a link', unpackFragment(assignmentHash(ASSIGNMENT).slice(3), 1e6)],
    ['a SCORM package', strFromU8(zip['assignment.json'])],
  ])('in %s has no solution, hidden check or classmate', (_, sent) => {
    expect(sent).toContain('AX is scaled');
    expect(sent).not.toMatch(/model solution|Secret|bx == 77|alee|Ann|00417|example/);
  });

  test('has a manifest in which the title is text, and every file is listed', () => {
    const parser = new SaxesParser();
    const [texts, files]: string[][] = [[], []];
    parser.on('text', (text) => texts.push(text));
    parser.on('opentag', ({ name, attributes }) => name === 'file' && files.push(attributes.href));
    parser.write(strFromU8(zip['imsmanifest.xml'])).close();
    expect(texts).toContain('<b>&" ]]>');
    expect(files).toEqual(['a%20b.js', 'assignment.json']);
  });
});

describe('suspend data', () => {
  test('holds the solution of any built-in lab', () => {
    for (const lab of labFolders().map(({ path }) => readLab(path))) {
      const own = [
        { kind: 'lab' as const, key: 'k', title: '', lab, withheld: 0, points: 1, byNumber: false },
      ];
      const { data } = packSuspendData({ ...handIn, work: { k: { source: lab.solution } } }, own);
      expect(unpackSuspendData(data, own).handIn.work.k.source).toBe(lab.solution);
    }
  });

  test('stays within 4,096 characters by leaving out what is largest, but not its score', () => {
    const random = new Random('long');
    const source = Array.from({ length: 2000 }, () => random.dword()).join();
    const work = { ...handIn.work, 'lab:segment-size': { source, share: 0.7 } };
    const { data, leftOut } = packSuspendData({ ...handIn, work }, tasks);
    expect(data.length).toBeLessThanOrEqual(4096);
    expect(leftOut).toEqual(['lab:segment-size']);
    expect(unpackSuspendData(data, tasks).handIn.work).toEqual({
      ...work,
      'lab:segment-size': { share: 0.7 },
    });
  });
});

test('the API of an LMS is found above a frame of another origin, and through an opener', () => {
  const API = {} as ScormApi;
  const foreign: ScormWindow = {
    parent: { API },
    get API(): ScormApi {
      throw new Error('SecurityError');
    },
  };
  expect(findScormApi({ parent: foreign })).toBe(API);
  expect(findScormApi({ parent: { opener: { parent: { API } } } })).toBe(API);
  expect(findScormApi({ parent: {} })).toBeUndefined();
});
