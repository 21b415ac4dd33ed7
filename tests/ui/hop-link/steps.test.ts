import { expect, test } from 'vitest';
import { describeStep, findStep } from '../../../src/lib/ui/hop-link/steps';
import { sessionOf } from './sessions';

const PROGRAM = `
start:  mov cx, 3
again:  inc ax
        add bx, ax  ; the sum
        loop again
done:   cli
        hlt`;

function finish(search) {
  for (;;) {
    const { done, value } = search.next(1000);
    if (done) return value;
  }
}

const describe = (source, step, inputs = []) =>
  finish(describeStep(sessionOf(source), { step, inputs }));
const find = (source, at) => finish(findStep(sessionOf(source), at));

// The steps are MOV, and then INC, ADD and LOOP in turn, so the second ADD comes after 5 of them.
// The checksum is what zlib gives as the CRC-32 of "addbx,ax".
const SECOND_ADD = { anchor: { label: 'again', visit: 2, after: 1 }, step: 5, code: 'cbe9eac4' };

test('a step is named by the last label, its visit and the steps since', () => {
  expect(describe(PROGRAM, 5)).toEqual(SECOND_ADD);
  expect(describe(PROGRAM, 0).anchor).toEqual({ label: 'start', visit: 1, after: 0 });
});

test('every step of a run is found again, up to its end', () => {
  for (let step = 0; step <= 12; step++)
    expect(find(PROGRAM, describe(PROGRAM, step))).toEqual({ step, match: 'same' });
});

test.each([
  ['code before the label', 'start:', 'times 900 nop\nstart:', { step: 905, match: 'same' }],
  ['a comment and spaces', 'add bx, ax  ; the sum', 'ADD  BX,AX', { step: 5, match: 'same' }],
  ['code after the label', 'inc ax', 'inc ax\nnop', { step: 7, match: 'moved' }],
  ['the name of the label', /again/g, 'round', { step: 5, match: 'same' }],
  ['the instruction', 'add bx', 'sub bx', { step: 4, match: 'label' }],
  [
    'the label and the instruction',
    /again|add bx, ax/g,
    (old) => (old === 'again' ? 'round' : 'nop'),
    undefined,
  ],
])('a link outlasts a change to %s as well as it can', (_, old, changed, found) => {
  expect(find(PROGRAM.replace(old, changed), SECOND_ADD)).toEqual(found);
});

test('a busy loop is counted only so far', () => {
  const source = PROGRAM.replace('cx, 3', 'cx, 2000');
  // Visit 500 is at step 1 + 3 * 499.
  const at = describe(source, 3002);
  expect(at.anchor).toEqual({ label: 'again', visit: 500, after: 3002 - 1498 });
  expect(find(source, at)).toEqual({ step: 3002, match: 'same' });
});

test('the labels are those of the run with its edits', () => {
  const edit = { kind: 'register', register: 'ecx', value: 1 };
  const { anchor } = describe(PROGRAM, 4, [{ step: 1, kind: 'edit', edit }]);
  expect(anchor).toEqual({ label: 'done', visit: 1, after: 0 });
});
