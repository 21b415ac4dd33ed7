import { expect, test, type Page } from '@playwright/test';
import { readAssignmentLink } from '../../src/lib/exercise/classroom/assignment';
import { problemSeed } from '../../src/lib/exercise/classroom/allocation';
import { personalizeSource, variantOf } from '../../src/lib/exercise/lab/variant';
import { makeProblem } from '../../src/lib/exercise/practice/problem';
import { writeProgramLink } from '../../src/lib/ui/workbench/project/link';
import { readLab } from '../../src/markdown/labs';
import { contentLibrary } from '../../src/markdown/content-library';
import { audit, drop, fileOf, saved, signIn, typeInto, typeNumber, visit } from './classroom-page';
import { button, status, tab, watchErrors } from './lesson-page';

/** The lesson gets a point for each quiz, beside 10 for the lab and 4 for practice. */
const QUIZZES = (await contentLibrary().lesson('paging/the-two-level-walk'))!.quizzes.length;
const TOTAL = QUIZZES + 14;
const HOSTILE = '<img src=x onerror=alert(1)>';
const gradebook = (ann: string, bo: string) =>
  `Student,ID,SIS Login ID,Section,Week 3 (77)\r\n    Points Possible,,,,${TOTAL}.00\r\n` +
  `"Lee, Ann",501,alee,A,${ann}\r\n${HOSTILE},502,bkim,A,${bo}\r\n"Roe, Cy",503,croe,A,\r\n`;

test.use({ reducedMotion: 'reduce' });

async function assign(page: Page) {
  await visit(page, 'instructors/assign/');
  await page.getByLabel('Title').fill('Week 3');
  await page.getByLabel('Due').fill('2099-05-31T21:00');
  await page.getByLabel('Instructions').fill(`Work **alone**. ${HOSTILE} [x](javascript:alert(1))`);
  for (const lab of [/^\s*13\. /, /^\s*19\. /])
    await page.getByRole('checkbox', { name: lab }).check();
  for (const who of await page.getByLabel('Who gets').all()) await who.selectOption({ index: 1 });
  await tab(page, 'Lessons').click();
  await page.getByRole('checkbox', { name: 'The two-level walk' }).check();
  await typeNumber(page.getByLabel('Points for The two-level walk'), `${QUIZZES}`);
  await tab(page, 'Practice').click();
  await page.getByRole('checkbox', { name: 'Translate an address' }).check();
  await typeNumber(page.getByLabel('Problems in'), '2');
  await typeNumber(page.getByLabel('Points for Translate'), '4');
  await expect(page.getByText('Each student gets')).toContainText(`3 tasks, worth ${TOTAL} points`);
  await drop(page, 'Open a roster', fileOf('canvas.csv', gradebook('', '')));
  await expect(page.getByRole('alert')).toContainText('Which column');
  await page.getByLabel('Id column').selectOption({ label: 'SIS Login ID (alee)' });
  await expect(page.getByRole('table', { name: 'Roster' })).toContainText(HOSTILE);
  await audit(page);
  const link = await page.getByLabel('The link for your class').inputValue();
  return { link, file: await saved(button(page, 'Save your file')) };
}

async function solveLab(
  page: Page,
  folder: string,
  student: string,
  slip: [string, string] = ['', ''],
) {
  const lab = readLab(`content/labs/${folder}`);
  await page.getByRole('button', { name: lab.title }).click();
  const source = personalizeSource(lab.solution!, variantOf(lab, student)).replace(...slip);
  await typeInto(page.getByRole('textbox', { name: 'Your program' }), source);
  await button(page, 'Check my program').click();
  await expect(page.getByRole('region', { name: 'Checks' })).toContainText('of 10 points');
  await page.getByLabel('Your conclusions').fill('It works.');
  await button(page, 'Back to your tasks').click();
}

async function answer(page: Page, question: string, ...tries: string[]) {
  const quiz = page.locator('.quiz', { hasText: question });
  for (const typed of tries) {
    await quiz.getByRole('textbox').fill(typed);
    await quiz.getByRole('button', { name: 'Check' }).click();
  }
  await expect(quiz).toHaveAttribute('data-result', 'right');
}

async function workAsAnn(page: Page, link: string) {
  await visit(page, link);
  await expect(page.getByText('Work alone.')).toContainText(`${HOSTILE} [x](javascript:alert(1))`);
  await signIn(page, 'alle', 'Ann Lee');
  await expect(page.getByRole('alert')).toContainText('not on the roster');
  await audit(page);
  await signIn(page, 'ALee', 'Ann Lee');
  await solveLab(page, '13-segment-size', 'alee');
  await page.getByRole('button', { name: 'The two-level walk' }).click();
  await answer(page, 'Which physical address', '1', '150ABC');
  await button(page, 'Back to your tasks').click();
  await page.getByRole('button', { name: 'Translate an address' }).click();
  const right = (problem: number) =>
    `${makeProblem('translate', problemSeed(readAssignmentLink(link)!, 'alee', problem)).quiz.answer}`;
  await answer(page, 'physical', right(1));
  await button(page, 'Next problem').click();
  await answer(page, 'physical', '1', right(2));
  await audit(page);
  await button(page, 'Back to your tasks').click();
  await page.reload();
  // The lab's 10, one quiz, and the one problem that was right at the first try.
  await expect(page.getByText(`13 of ${TOTAL} points`)).toBeVisible();
  await audit(page);
  await button(page, 'Lab report').click();
  await expect(page.locator('.screen')).toContainText('00010000');
  await expect(page.getByRole('row', { name: 'In all' })).toContainText('10 of 10');
  await expect(page.getByLabel('Your conclusions')).toHaveValue('It works.');
  await audit(page);
  await button(page, 'Back to your tasks').click();
  return saved(button(page, 'Download my hand-in'));
}

test('a whole round: assign, solve, hand in, mark and export @firefox', async ({ page }) => {
  test.slow();
  const errors = watchErrors(page);
  const { link, file } = await assign(page);
  const ann = await workAsAnn(page, link);

  await button(page, 'Not you?').click();
  await signIn(page, 'bkim', HOSTILE);
  await solveLab(page, '19-map-a-page', 'bkim', ['invlpg [esi]', '']);
  await expect(page.getByText(`8 of ${TOTAL} points`)).toBeVisible();
  const bo = await saved(button(page, 'Download my hand-in'));
  const forged = {
    ...JSON.parse(`${bo.buffer}`.replace('"share": 0.8', '"share": 1')),
    score: TOTAL,
  };
  expect(forged.work['lab:map-a-page'].share).toBe(1);

  await page.evaluate(() => localStorage.clear());
  await visit(page, 'instructors/mark/');
  await drop(page, 'Open an assignment', file);
  const cut = fileOf('cut.json', ann.buffer.subarray(0, 99));
  await drop(page, 'Choose hand-ins', [ann, fileOf(bo.name, JSON.stringify(forged)), cut]);
  await expect(page.getByRole('table', { name: 'Marks' }).locator('tbody tr')).toContainText([
    /Lee, Ann.*13 of /s,
    /<img src=x.*\D8 of /s,
    /Roe, Cy.*missing/s,
    /unreadable.*cut short/s,
  ]);
  await expect(page.getByRole('figure').getByRole('button', { name: 'remapped' })).toContainText(
    '1 failed',
  );
  await drop(page, 'Open your gradebook', fileOf('canvas.csv', gradebook('', '')));
  expect(`${(await saved(button(page, 'Save the filled gradebook'))).buffer}`).toBe(
    gradebook('13', '8'),
  );
  const csv = await saved(button(page, 'Save the marks as CSV'));
  expect(`${csv.buffer}`).toContain(`alee,"Lee, Ann",marked,13,${TOTAL},`);
  await audit(page);

  await button(page, /^4\. A page that is remapped.*: failed/).click();
  await expect(page.getByRole('dialog')).toContainText('The read still went to the old frame.');
  await expect(status(page)).toContainText(/step [1-9]/i);
  await audit(page);
  expect(errors).toEqual([]);
});

test('an exercise is written with a live verdict, and its secrets stay with its author @long', async ({
  page,
}) => {
  const errors = watchErrors(page);
  const verdict = page.getByRole('region', { name: 'Verdict' });
  await visit(page, 'instructors/write/');
  await expect(verdict).toContainText('The solution passes, and the starter does not.');

  await button(page, 'Add a check').click();
  await typeInto(page.getByRole('textbox', { name: 'Script of check 3' }), 'expect cr0.');
  await page.keyboard.type('p');
  await expect(page.getByRole('option', { name: /^pe/ })).toBeVisible();
  await expect(verdict).toContainText('Check 3, script, line 1');
  await page.keyboard.type('e\n');
  await expect(verdict).toContainText('The solution fails check 3.');
  await audit(page);
  await button(page, 'Remove check 3').click();
  await button(page, 'Assign it').click();

  await expect(page.getByRole('list', { name: 'Chosen tasks' })).toContainText('Scale a number');
  const link = await page.getByLabel('The link for your class').inputValue();
  expect(JSON.stringify(readAssignmentLink(link))).not.toMatch(/imul ax|preserved/);
  await page.getByLabel('Or paste it').fill('ann\nbo');

  await page.getByRole('link', { name: 'Mark', exact: true }).click();
  const source =
    'org 0x100\nFACTOR equ 3 ; @variant\nint 0x20\nscale: mov bx, FACTOR\nimul ax, bx\nret';
  await drop(page, 'Choose hand-ins', [fileOf('ann.asm', source), fileOf('homework.asm', source)]);
  await expect(page.getByRole('row', { name: 'ann' }).first()).toContainText('3 of 4');
  await button(page, 'Say whose it is').click();
  await button(page, 'Mark it as theirs').click();
  await expect(page.getByRole('region', { name: 'Identical programs' })).toContainText('ann, bo');
  expect(errors).toEqual([]);
});

test('a snippet shows a bare machine, and a damaged link says so', async ({ page }) => {
  await visit(page, 'instructors/embed/');
  await page.getByLabel('A lesson’s machine').selectOption({ label: 'The two-level walk' });
  await expect(page.getByLabel('Snippet')).toHaveValue(
    /^<iframe src="http.*\/embed\/#lesson=paging\/the-two/,
  );
  const frame = page.frameLocator('iframe');
  await expect(frame.getByTestId('machine-status')).toContainText(/step [1-9]/i);
  await expect(frame.getByRole('navigation', { name: 'Site' })).toHaveCount(0);
  await audit(page);

  const program = {
    title: 'Mine',
    main: 'a.asm',
    files: [{ name: 'a.asm', content: 'org 0x100\nnop\nnop\nret' }],
    breakpoints: [],
  };
  const hash = writeProgramLink({ project: program, moment: { step: 2, inputs: [] } });
  await page.getByLabel('Or paste a link').fill(`workbench/${hash}`);
  await expect(frame.getByTestId('machine-status')).toContainText(/step 2\b/i);
  await page.getByLabel('Or paste a link').fill('labs/segment-size/');
  await expect(frame.getByRole('textbox', { name: 'Your program' })).toBeVisible();
  await page.getByLabel('Or paste a link').fill('exercise/#a=AAAAAAAAAAAA');
  await expect(frame.getByRole('alert')).toContainText('damaged or cut short');
});
