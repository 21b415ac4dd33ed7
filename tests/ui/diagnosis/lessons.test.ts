import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RULES } from '../../../src/lib/cpu/rules';
import { lessonOf } from '../../../src/lib/ui/diagnosis/lessons';
import { readCourse } from '../../../src/markdown/course';

const LESSONS = readCourse().flatMap(({ lessons }) => lessons.map(({ id }) => id));
const exists = (lesson?: string) => LESSONS.includes(lesson!);

test('every rule leads to a lesson that exists', () => {
  const rules = RULES.map(({ id }) => id);
  expect(rules.filter((rule) => !exists(lessonOf({ id: '', rule })))).toEqual([]);
});

test('every documented finding leads to a lesson that exists', () => {
  const docs = readFileSync('docs/diagnosis.md', 'utf8');
  const tables = docs.match(/^\| Id .*\n(\|.*\n)+/gm)!.join('');
  const ids = [...tables.matchAll(/^\| `([a-z\d-]+)`/gm)].map(([, id]) => id);
  expect(ids).toContain('unhandled-fault');
  expect(ids.filter((id) => !exists(lessonOf({ id })))).toEqual([]);
});

test('the rule that failed decides, if there is one', () => {
  expect(lessonOf({ id: 'unhandled-fault', rule: 'stack-limit' })).toBe('segments/limits');
  expect(lessonOf({ id: 'stale-tlb' })).toBe('paging/the-tlb');
});
