import { describe, expect, test } from 'vitest';
import { RULES } from '../../src/lib/cpu/rules';
import { checkStatement, describeCheck } from '../../src/lib/cpu/rules/describe';
import { SENTENCES } from '../../src/lib/cpu/rules/sentences';
import type { CheckEvent, TraceEvent } from '../../src/lib/cpu/trace';
import { exceptionText } from '../../src/lib/x86/exceptions';
import { inRing } from './in-ring';
import { programOf, RULE_CASES } from './rule-cases';

const IDS = RULES.map(({ id }) => id).sort();

/** What a student would conclude from the operands that a figure draws. */
function verdictOfOperands({ left, relation, right: { value: b } }: CheckEvent) {
  const a = Math.max(...left.map(({ value }) => value));
  const verdicts = { '=': a === b, '≠': a !== b, '<': a < b, '≤': a <= b, '≥': a >= b, '>': a > b };
  return relation === 'is' ? ((b >>> a) & 1) === 1 : verdicts[relation];
}

function expectTruthful(checks: CheckEvent[]) {
  const untruthful = checks.filter((check) => verdictOfOperands(check) !== check.passed);
  expect(untruthful.map((check) => `${check.rule}: ${describeCheck(check)}`)).toEqual([]);
}

/** A decoded instruction points at its row of the opcode table, whose operands have the manual's notation. */
function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || !value) return [];
  return Object.entries(value).flatMap(([key, part]) => (key === 'form' ? [] : stringsIn(part)));
}

/** An id has no capitals and no spaces. The only other strings in a trace are the signs of relations. */
function expectNoProse(events: TraceEvent[]) {
  const prose = stringsIn(events).filter(
    (text) => !/^([a-z0-9]+([-._][a-z0-9]+)*|[=≠<≤≥>])$/.test(text),
  );
  expect(prose).toEqual([]);
}

test('each rule has an id of its own and a sentence, and each sentence a rule', () => {
  expect(IDS).toEqual(Object.keys(SENTENCES).sort());
});

test('no statement of a failure is also the title of a check that passes', () => {
  const texts = Object.values(SENTENCES);
  const titles = new Set(texts.map(({ title }) => title));
  const wrong = texts.filter(
    ({ failure }) => titles.has(failure) || !/^[A-Z].* .*[^.]$/.test(failure),
  );
  expect(wrong.map(({ failure }) => failure)).toEqual([]);
});

test('every rule has a case that passes it and trips it', () => {
  expect(RULE_CASES.map(([id]) => id).sort()).toEqual(IDS);
});

describe.each(RULE_CASES)('%s', (id, ruleCase) => {
  test('passes', () => {
    const { events, checks, exceptions } = inRing(...programOf(ruleCase, ruleCase.passes));
    const raised = exceptions.map(({ vector, errorCode }) => exceptionText(vector, errorCode));
    expect(raised.join(' ')).toBe(ruleCase.despite ?? '');
    const verdicts = new Set(checks.filter(({ rule }) => rule === id).map(({ passed }) => passed));
    expect([...verdicts]).toEqual(ruleCase.unasked ? [] : [true]);
    expectTruthful(checks);
    expectNoProse(events);
  });

  test('trips', () => {
    const { events, checks, exceptions } = inRing(...programOf(ruleCase, ruleCase.trips));
    const failed = checks.find(({ rule, passed }) => rule === id && !passed);
    expect(failed).toBeDefined();
    expect(checkStatement(failed)).toBe(SENTENCES[id].failure);
    const exception = exceptions.find(({ check }) => check === failed);
    expect(exception && exceptionText(exception.vector, exception.errorCode)).toBe(ruleCase.raises);
    expectTruthful(checks);
    expectNoProse(events);
  });
});
