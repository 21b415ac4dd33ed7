/** Marks that must stay right: late students, doubtful files, two tabs, reloads and Gradescope. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test, type Page } from '@playwright/test';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { readAssignmentLink, type Assignment } from '../../src/lib/exercise/classroom/assignment';
import { rosterNumberOf } from '../../src/lib/exercise/classroom/allocation';
import { personalizeSource, variantOf } from '../../src/lib/exercise/lab/variant';
import { readLab } from '../../src/markdown/labs';
import { ASSIGNMENT, handIn, solutionFor } from '../exercise/classroom/class';
import { rowsXml, workbook } from '../exercise/classroom/table-files';
import { audit, drop, fileOf, saved, visit } from './classroom-page';
import { button, watchErrors } from './lesson-page';

test.use({ reducedMotion: 'reduce' });

async function open(page: Page, tool: string, assignment: Assignment) {
  await visit(page, `instructors/${tool}/`);
  await drop(page, 'Open an assignment', fileOf('week.json', JSON.stringify(assignment)));
}

const rowsOf = (page: Page, name: string) =>
  page.getByRole('table', { name, exact: true }).locator('tbody tr');
const lab = (name: string) => ({ kind: 'lab', lab: name, points: 10, byNumber: true }) as const;

test('Assign keeps numbers for a late student, and holds back a change that affects work', async ({
  page,
}) => {
  const errors = watchErrors(page);
  await open(page, 'assign', { ...ASSIGNMENT, tasks: [lab('print-hex'), lab('beep')] });
  const linked = async () =>
    readAssignmentLink(await page.getByLabel('The link for your class').inputValue())!;
  const numbers = async () => {
    const assignment = await linked();
    return ['aaa', 'alee', 'bkim', '00417'].map((id) => rosterNumberOf(assignment, id));
  };
  const held = page.getByRole('alert', { name: 'A change that affects students' });

  await page.getByLabel('Or paste it').fill('\nalee\nbkim');
  await page.keyboard.press('Control+Home');
  await page.keyboard.type('aaa');
  await expect.poll(numbers).toEqual([4, 1, 2, undefined]);
  await expect(held).toHaveCount(0);

  await drop(
    page,
    'Open a roster',
    fileOf(
      'groups.xlsx',
      workbook({
        First: rowsXml([
          ['ПІБ', 'Номер залікової', 'Варіант'],
          ['Ann Lee', 'alee', '2'],
          ['Al', 'aaa', '4'],
        ]),
        Second: rowsXml([['ID'], ['00417']]),
      }),
    ),
  );
  await expect(page.getByRole('alert')).toContainText('Which sheets');
  await page.getByLabel('Sheet “First”').check();
  await expect(held).toContainText(
    'Ann Lee (alee). Number 1 becomes number 2. Work on "1. Print a',
  );
  await expect(held).not.toContainText('aaa');
  await audit(page);
  expect(await numbers()).toEqual([4, 1, 2, undefined]);
  await page.getByLabel('Roster number').selectOption('');
  await page.getByLabel('Sheet “Second”').check();
  await page.getByLabel('Roster number').selectOption('');
  await page.getByLabel('Keep the students').check();
  await expect.poll(numbers).toEqual([4, 1, 2, 3]);

  await page.getByRole('button', { name: /^Remove 4\./ }).click();
  await expect(held).toContainText('Bo Kim (bkim)');
  await expect(held).not.toContainText('alee');
  await button(page, 'Undo the change').click();
  await expect(page.getByLabel('Who gets')).toHaveCount(2);
  await page.getByRole('button', { name: /^Remove 4\./ }).click();
  expect((await linked()).tasks).toHaveLength(2);
  await button(page, 'Make the change').click();
  await page.reload();
  await expect.poll(async () => (await linked()).tasks.length).toBe(1);
  expect(errors).toEqual([]);
});

test('a marking outlasts Back and a reload, and two tabs share it @long', async ({
  page,
  context,
}) => {
  const errors = watchErrors(page);
  await open(page, 'mark', ASSIGNMENT);
  const zip = zipSync({
    'Ann Lee_1_assignsubmission_file/a.json': strToU8(handIn('alee', solutionFor('alee', 'nop'))),
    'Zed Roe_9_assignsubmission_file/a.json': strToU8(handIn('bkim')),
  });
  await drop(page, 'Choose hand-ins', fileOf('all.zip', zip));
  const first = [/alee.*2 of 8/s, /bkim.*missing/s, /00417.*missing/s, /Zed Roe.*flagged/s];
  await expect(rowsOf(page, 'Marks')).toContainText(first);
  await audit(page);

  await button(page, /AX is scaled: failed/).click();
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.goBack();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(rowsOf(page, 'Marks')).toContainText(first);

  const other = await context.newPage();
  await visit(other, 'instructors/mark/');
  await button(other, 'Say whose it is').click();
  await drop(page, 'Choose hand-ins', fileOf('00417.asm', solutionFor('00417')));
  await button(other, 'Mark it as theirs').click();
  const second = [/alee.*2 of 8/s, /bkim.*8 of 8.*You said/s, /00417.*8 of 8/s];
  for (const tab of [page, other]) await expect(rowsOf(tab, 'Marks')).toContainText(second);

  const book = (ann: string, bo: string) =>
    `Oceny\nIndeks,Lab,Skala\nalee,${ann},20\nbkim,${bo},40\n`;
  await drop(page, 'Open your gradebook', fileOf('book.csv', book('', '')));
  await page.getByLabel('Id column').selectOption({ label: 'Indeks (alee)' });
  await page.getByLabel('Column to fill').selectOption({ label: 'Lab' });
  await page.getByLabel('Column with the maximum').selectOption({ label: 'Skala (20)' });
  await audit(page);
  await page.reload();
  await expect(rowsOf(page, 'Marks')).toContainText(second);
  await page.getByRole('link', { name: 'Write', exact: true }).click();
  await expect(page.getByRole('region', { name: 'Verdict' })).toBeVisible();
  await page.goBack();
  expect(`${(await saved(button(page, 'Save the filled gradebook'))).buffer}`).toBe(
    book('5', '40'),
  );

  await button(other, 'Clear these marks').click();
  await expect(page.getByRole('table', { name: 'Marks' })).toHaveCount(0);
  expect(errors).toEqual([]);
});

test("the page's autograder marks the submitter, with nothing but Node beside it", async ({
  page,
}) => {
  const lesson = {
    kind: 'lesson',
    lesson: 'paging/the-two-level-walk',
    points: 1,
    byNumber: false,
  } as const;
  await open(page, 'assign', {
    ...ASSIGNMENT,
    tasks: [...ASSIGNMENT.tasks, lab('print-hex'), lesson],
  });
  const zip = await saved(button(page, 'Save the autograder zip'));
  const root = mkdtempSync(join(tmpdir(), 'ringside-autograder-'));
  const put = (path: string, contents: string | Uint8Array) => {
    mkdirSync(join(root, path, '..'), { recursive: true });
    writeFileSync(join(root, path), contents);
  };
  const resultsFor = (email: string) => {
    put('submission_metadata.json', JSON.stringify({ users: [{ id: 5, email, name: 'N. N.' }] }));
    execFileSync('bash', [join(root, 'run_autograder')]);
    return JSON.parse(readFileSync(join(root, 'results/results.json'), 'utf8'));
  };
  try {
    const files = unzipSync(zip.buffer);
    for (const [name, bytes] of Object.entries(files)) put(`source/${name}`, bytes);
    put('run_autograder', files.run_autograder);
    execFileSync('bash', [join(root, 'source/setup.sh')]);
    const printHex = readLab('content/labs/01-print-hex');
    put(
      'submission/print-hex.asm',
      personalizeSource(printHex.solution!, variantOf(printHex, 'alee')),
    );
    put('submission/a.json', handIn('alee'));
    expect(resultsFor('ann@example.edu')).toMatchObject({
      score: 18,
      output: expect.stringContaining('Ann Lee (alee)'),
    });
    rmSync(join(root, 'submission/print-hex.asm'));
    expect(resultsFor('bkim@example.edu')).toMatchObject({
      score: 2,
      output: expect.stringContaining('id of another student'),
    });
  } finally {
    rmSync(root, { recursive: true });
  }
});
