import fc from 'fast-check';
import * as v from 'valibot';
import { beforeEach, expect, test, vi } from 'vitest';
import { threeWayMerge } from '../../../src/lib/ui/storage/three-way-merge';
import { versionedFormat } from '../../../src/lib/ui/storage/versioned-format';
import { FakeStorage } from './tabs';

const FORMAT = versionedFormat(1, v.object({ title: v.string(), text: v.string() }), {
  title: '',
  text: '',
});
let storage: FakeStorage;
const open = () => storage.open('notes', FORMAT);
type Tab = ReturnType<typeof open>;
const type = (tab: Tab, change: Partial<Tab['value']>) => tab.set({ ...tab.value, ...change });
const others = (tab: Tab) => tab.conflicts.map(({ value }) => value);

/** Runs `write` as if the other tabs' latest writes had not reached it yet. */
function unaware(before: Map<string, string>, write: () => void) {
  storage.items = new Map(before);
  write();
}

beforeEach(() => void (storage = new FakeStorage()));

test('looking at a value stores nothing', () => {
  open().load();
  expect(storage.items.size).toBe(0);
});

test('a tab follows another, and builds on its text without a conflict', () => {
  const [a, b] = [open(), open()];
  type(a, { text: 'one' });
  b.load();
  type(b, { text: `${b.value.text} two` });
  a.load();
  expect([a.value.text, others(a)]).toEqual(['one two', []]);
});

test('a tab that missed a change to another field keeps both changes', () => {
  const [a, b] = [open(), open()];
  type(a, { title: 'A' });
  type(b, { text: 'B' });
  expect([open().value, others(open())]).toEqual([{ title: 'A', text: 'B' }, []]);
});

test('two changes to one field are both kept, until the user discards one', () => {
  const [a, b] = [open(), open()];
  type(a, { text: 'A' });
  type(b, { text: 'B' });
  const c = open();
  expect([c.value.text, others(c)]).toEqual(['B', ['A']]);
  c.swap(c.conflicts[0].id);
  a.load();
  expect([a.value.text, others(a)]).toEqual(['A', ['B']]);
  a.discard(a.conflicts[0].id);
  b.load();
  expect([b.value.text, others(b)]).toEqual(['A', []]);
});

test.each([false, true])('a write that another replaced unseen comes back (stored: %s)', (had) => {
  if (had) type(open(), { text: 'old' });
  const [a, b] = [open(), open()];
  const before = new Map(storage.items);
  type(a, { title: 'A' });
  type(a, { text: 'A' });
  unaware(before, () => type(b, { text: 'B' }));
  a.load();
  b.load();
  expect([b.value, others(b)]).toEqual([{ title: 'A', text: 'A' }, ['B']]);
});

test('two tabs that type at once lose nothing, however late each write arrives', () => {
  const action = fc.record({ tab: fc.nat(1), burst: fc.nat(40), hears: fc.boolean() });
  const run = fc.property(fc.array(action, { maxLength: 12, size: 'max' }), (actions) => {
    // As in Chromium, each tab works on a copy of the storage, which catches up some time later.
    const copies = [new FakeStorage(), new FakeStorage()];
    const tabs = copies.map((copy) => copy.open('notes', FORMAT));
    const typed = { title: '', text: '' };
    let latest = new Map<string, string>();
    const act = (tab: number, work: () => void) => {
      const before = copies[tab].getItem('ringside:notes');
      work();
      if (copies[tab].getItem('ringside:notes') !== before) latest = new Map(copies[tab].items);
    };
    const hear = (tab: number) => {
      copies[tab].items = new Map(latest);
      act(tab, () => tabs[tab].load());
    };
    for (const { tab, burst, hears } of actions) {
      const field = tab ? 'text' : 'title';
      for (let key = 0; key < burst; key++) {
        typed[field] += key % 10;
        act(tab, () => type(tabs[tab], { [field]: tabs[tab].value[field] + (key % 10) }));
      }
      if (hears) hear(tab);
    }
    [0, 1, 0].forEach(hear);
    for (const tab of tabs) expect([tab.value, others(tab)]).toEqual([typed, []]);
  });
  fc.assert(run, { seed: 11, numRuns: 100 });
});

test('a tab whose edits are old follows any number of other tabs without a conflict', () => {
  const a = open();
  type(a, { text: 'A' });
  for (let count = 1; count <= 30; count++) type(open(), { text: `${count}` });
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  a.load();
  later.mockRestore();
  expect([a.value.text, others(a)]).toEqual(['30', []]);
});

test('a tab that slept through many writes follows them without a conflict', () => {
  const [a, b] = [open(), open()];
  type(a, { text: 'A' });
  b.load();
  for (let count = 1; count <= 100; count++) type(b, { text: `${count}` });
  a.load();
  expect([a.value.text, others(a)]).toEqual(['100', []]);
});

test.each([
  ['QuotaExceededError', 'Its storage is full.'],
  ['SecurityError', 'Its storage is blocked.'],
])('after %s the work stays in the tab, and is written once it can be', (refusal, problem) => {
  const a = open();
  storage.refusal = refusal;
  type(a, { text: 'A' });
  expect([a.value.text, a.problem, a.isAtRisk]).toEqual(['A', problem, true]);
  a.markCopied();
  expect(a.isAtRisk).toBe(false);
  storage.refusal = undefined;
  type(open(), { title: 'B' });
  a.load();
  expect([open().value, a.problem]).toEqual([{ title: 'B', text: 'A' }, undefined]);
});

test('what a newer release wrote is left alone, even if it arrives while the tab is open', () => {
  const a = open();
  storage.setItem('ringside:notes', '{"version":2}');
  type(a, { text: 'A' });
  expect(storage.getItem('ringside:notes')).toBe('{"version":2}');
  expect([a.value.text, a.isAtRisk]).toEqual(['A', true]);
  expect(a.problem).toContain('newer Ringside');
});

test('a copy from outside adds what is missing, and what it displaces is kept once', () => {
  const a = open();
  type(a, { text: 'here' });
  a.mergeIn({ title: '', text: 'there' }, false);
  a.mergeIn({ title: '', text: 'there' }, false);
  expect([a.value.text, others(a)]).toEqual(['here', ['there']]);
});

test('a removal stands, unless the other side changed what was removed', () => {
  const { merged, conflicts } = threeWayMerge<object>({ a: 1, b: 1 }, {}, { a: 1, b: 2 });
  expect([merged, conflicts]).toEqual([{ b: 2 }, []]);
});

test('in any order of typing and hearing, no word is lost and all tabs come to agree', () => {
  const action = fc.record({
    tab: fc.nat(2),
    kind: fc.constantFrom('title', 'text', 'hear', 'reload'),
  });
  const run = fc.property(fc.array(action, { maxLength: 60, size: 'max' }), (actions) => {
    storage = new FakeStorage();
    const tabs = [open(), open(), open()];
    const words: string[] = [];
    for (const [index, { tab, kind }] of actions.entries()) {
      if (kind === 'hear') tabs[tab].load();
      else if (kind === 'reload') tabs[tab] = open();
      else {
        words.push(`<${index}>`);
        type(tabs[tab], { [kind]: `${tabs[tab].value[kind]}<${index}>` });
      }
    }
    for (const tab of tabs) tab.load();
    const kept = JSON.stringify([open().value, others(open())]);
    expect(words.filter((word) => !kept.includes(word))).toEqual([]);
    for (const tab of tabs) expect(tab.value).toEqual(open().value);
  });
  fc.assert(run, { seed: 11, numRuns: 200 });
});
