/** Two tabs, a reload and the Back button lose nothing, in each editor and form. */
import { readFileSync } from 'node:fs';
import { expect, test, type Page } from '@playwright/test';
import { assignmentHash, type Assignment } from '../../src/lib/exercise/classroom/assignment';
import { problemSeed } from '../../src/lib/exercise/classroom/allocation';
import { makeProblem } from '../../src/lib/exercise/practice/problem';
import { ASSIGNMENT, solutionFor } from '../exercise/classroom/class';
import { audit, drop, fileOf, saved, signIn, typeInto, visit } from './classroom-page';
import { button, flatProgram, openLesson, typeProgram, WALK, watchErrors } from './lesson-page';

const WEEK: Assignment = {
  ...ASSIGNMENT,
  tasks: [
    ...ASSIGNMENT.tasks,
    { kind: 'practice', practice: 'translate', count: 2, points: 2, byNumber: false },
  ],
};
const LINK = `exercise/${assignmentHash(WEEK)}`;

const editorOf = (page: Page) => page.getByRole('textbox', { name: 'Your program' });
const openTask = (page: Page, name: string) => page.getByRole('button', { name }).click();
const handInOf = async (page: Page) =>
  JSON.parse(`${(await saved(button(page, 'Download my hand-in'))).buffer}`);

test.use({ reducedMotion: 'reduce' });

/** A `deaf` tab hears of no change, like one that the browser has put to sleep. */
async function secondTab(page: Page, url: string, deaf = false) {
  const other = await page.context().newPage();
  if (deaf) {
    await other.addInitScript(() => {
      for (const type of ['storage', 'visibilitychange'])
        addEventListener(type, (event) => event.stopImmediatePropagation(), true);
    });
  }
  await visit(other, url);
  return other;
}

/** With real keys: in Firefox, Playwright's other way puts an empty line first. */
async function retype(page: Page, text: string) {
  await editorOf(page).press('Control+a');
  await page.keyboard.type(text);
}

/** Leaves for another document, and comes back with the Back button. */
async function leaveAndReturn(page: Page) {
  await page.goto('about:blank');
  await page.goBack();
}

test('a lab follows another tab, and keeps both sides of a conflict @firefox', async ({ page }) => {
  const errors = watchErrors(page);
  await visit(page, 'labs/segment-size/');
  const deaf = await secondTab(page, 'labs/segment-size/', true);
  await retype(page, '; missed');
  // Playwright turns the back-forward cache off, so this stands for a page that comes out of it.
  await expect(async () => {
    await deaf.evaluate(() =>
      dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true })),
    );
    await expect(editorOf(deaf)).toHaveText('; missed', { timeout: 500 });
  }).toPass();
  await retype(page, '; first');
  await retype(deaf, '; second');
  await expect(editorOf(page)).toHaveText('; second');
  await deaf.close();

  await page.reload();
  await expect(page.getByRole('alert')).toContainText('two versions of your program');
  await page.getByText('Show the other version').click();
  await expect(page.getByLabel('The other version')).toHaveValue('; first');
  await button(page, 'Switch to the other version').click();
  await expect(page.getByLabel('The other version')).toHaveValue('; second');
  await button(page, 'Discard the other version').click();
  await leaveAndReturn(page);
  await expect(editorOf(page)).toHaveText('; first');
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(errors).toEqual([]);
});

test('two tabs of an assignment show and hand in the same work', async ({ page }) => {
  const errors = watchErrors(page);
  await visit(page, LINK);
  await signIn(page, 'bkim', 'Bo Kim');
  await openTask(page, 'Scale AX');
  const other = await secondTab(page, LINK);
  await openTask(other, 'Scale AX');
  await typeInto(editorOf(page), '; new');
  await expect(editorOf(other)).toHaveText('; new');
  await editorOf(other).press('End');
  await other.keyboard.type('er');
  await other.getByLabel('Your conclusions').fill('From the second tab.');
  await expect(editorOf(page)).toHaveText('; newer');
  await expect(page.getByLabel('Your conclusions')).toHaveValue('From the second tab.');

  for (const each of [page, other]) {
    await each.goBack();
    await openTask(each, 'Translate an address');
  }
  const right = `${makeProblem('translate', problemSeed(WEEK, 'bkim', 1)).quiz.answer}`;
  await other.locator('.quiz input').fill(right);
  await button(other, 'Check').click();
  await expect(page.locator('.quiz input')).toHaveValue(right);
  await expect(page.locator('.quiz')).toHaveAttribute('data-result', 'right');

  await page.goBack();
  expect((await handInOf(page)).work).toMatchObject({
    'exercise:scale': { source: '; newer', conclusions: 'From the second tab.' },
    'practice:translate': { answers: { 1: { right: true } } },
  });
  expect(errors).toEqual([]);
});

test('a reload and Back keep the task, and every page counts alike @firefox @long', async ({
  page,
}) => {
  await visit(page, LINK);
  await signIn(page, '00417', 'Пётр Иванов');
  await openTask(page, 'Scale AX');
  await typeInto(editorOf(page), solutionFor('00417'));
  await page.reload();
  await expect(editorOf(page)).toContainText('imul ax, FACTOR');
  await leaveAndReturn(page);
  await button(page, 'Check my program').click();
  // The open check has 3 of the lab's 4 points, and the task is worth 8.
  await expect(page.getByRole('region', { name: 'Checks' })).toContainText('6 of 6 points');
  await expect(page.getByText('1 more check, worth 2 points')).toBeVisible();
  await page.goBack();
  await expect(page.getByRole('button', { name: 'Scale AX' })).toContainText(
    /1 more check, worth 2 points.*6 of 6/s,
  );
  await button(page, 'Lab report').click();
  await page.reload();
  await expect(page.getByRole('row', { name: 'In all' })).toContainText('6 of 6');
  await expect(page.getByText('The screen is empty.')).toBeVisible();
});

test('the report has page numbers, and only the rows of the screen that are used', async ({
  page,
}) => {
  await visit(page, LINK);
  await signIn(page, 'bkim', 'Bo Kim');
  await openTask(page, 'Scale AX');
  const star = `org 0x100\npush 0xb800\npop es\nmov byte [es:(20 * 80 + 2) * 2], '*'\nret`;
  await typeInto(editorOf(page), star);
  await page.goBack();
  await button(page, 'Lab report').click();
  await expect(page.locator('.screen pre')).toHaveText(['20 *']);
  const pageRules = await page.evaluate(() =>
    [...document.styleSheets]
      .flatMap((sheet) => [...sheet.cssRules])
      .flatMap((rule) => (rule instanceof CSSPageRule ? rule.cssText : [])),
  );
  expect(pageRules.join()).toMatch(/@bottom-center.*counter\(page\)/s);
});

test('a hand-in from another computer displaces nothing for good', async ({ page }) => {
  await visit(page, LINK);
  await signIn(page, 'bkim', 'Bo Kim');
  await openTask(page, 'Scale AX');
  await typeInto(editorOf(page), '; here');
  await page.goBack();
  const work = { 'exercise:scale': { source: '; there' } };
  const newer = { ...(await handInOf(page)), savedAt: '2999-01-01T00:00:00.000Z', work };
  await drop(page, 'Open my hand-in', fileOf('a.json', JSON.stringify(newer)));
  await expect(page.getByRole('alert')).toContainText('your program for “Scale AX”');
  await audit(page);
  expect((await handInOf(page)).work['exercise:scale'].source).toBe('; there');
  await button(page, 'Switch to the other version').click();
  expect((await handInOf(page)).work['exercise:scale'].source).toBe('; here');
});

test('an embedded assignment keeps its task when the page around it is reloaded', async ({
  page,
  baseURL,
}) => {
  const body = `<iframe src="${baseURL}embed/${assignmentHash(WEEK)}" width="1300" height="800">`;
  await page.route('**/host.html', (route) => route.fulfill({ body, contentType: 'text/html' }));
  await page.goto('host.html');
  const frame = page.frameLocator('iframe');
  await frame.getByLabel('Your id').fill('bkim');
  await frame.getByLabel('Your name').fill('Bo Kim');
  await frame.getByRole('button', { name: 'Start' }).click();
  await frame.getByRole('button', { name: 'Scale AX' }).click();
  await page.evaluate(() => history.back());
  await frame.getByRole('button', { name: 'Scale AX' }).click();
  await typeInto(frame.getByRole('textbox', { name: 'Your program' }), '; framed');
  await page.reload();
  await expect(frame.getByRole('textbox', { name: 'Your program' })).toHaveText('; framed');
});

test('Assign joins the changes of two tabs, and each tab keeps its own assignment @long', async ({
  page,
}) => {
  const errors = watchErrors(page);
  await visit(page, 'instructors/assign/');
  await drop(page, 'Open an assignment', fileOf('week.json', JSON.stringify(ASSIGNMENT)));
  await expect(page.getByLabel('Title')).toHaveValue('Week 3');
  const deaf = await secondTab(page, 'instructors/assign/', true);
  await expect(deaf.getByLabel('Title')).toHaveValue('Week 3');
  await page.getByLabel('Instructions').fill('Work alone.');
  await page.getByLabel('Title').fill('First');
  await deaf.getByLabel('Due').fill('2099-05-31T21:00');
  await expect(page.getByLabel('Due')).toHaveValue('2099-05-31T21:00');
  await expect(deaf.getByLabel('Instructions')).toHaveValue('Work alone.');

  await page.getByLabel('Title').fill('Тиждень 3');
  await deaf.getByLabel('Title').fill('Second');
  await expect(page.getByRole('alert')).toContainText('two versions of the title of “Second”');
  await button(page, 'Switch to the other version').click();
  await button(page, 'Discard the other version').click();
  await button(deaf, 'New assignment').click();
  await deaf.getByLabel('Title').fill('Week 4');
  await expect(page.getByRole('option', { name: 'Week 4' })).toBeAttached();

  await page.reload();
  await expect(page.getByLabel('Title')).toHaveValue('Тиждень 3');
  await leaveAndReturn(page);
  await expect(page.getByLabel('Instructions')).toHaveValue('Work alone.');
  const { name, buffer } = await saved(button(page, 'Save your file'));
  expect(name).toBe('тиждень-3.instructor.json');
  expect(JSON.parse(`${buffer}`)).toMatchObject({ roster: ASSIGNMENT.roster });

  await drop(page, 'Open an assignment', fileOf('old.json', JSON.stringify(ASSIGNMENT)));
  await expect(page.getByRole('alert')).toContainText('two versions of “Week 3”');
  await button(page, 'Switch to the other version').click();
  await expect(page.getByLabel('Instructions')).toHaveValue('Work alone.');
  expect(errors).toEqual([]);
});

test('Write follows another tab, and outlasts a reload and Back @long', async ({ page }) => {
  const errors = watchErrors(page);
  const script = (each: Page) => each.getByRole('textbox', { name: 'Script of check 1' });
  await visit(page, 'instructors/write/');
  await page.getByLabel('Title').fill('Множення');
  const other = await secondTab(page, 'instructors/write/');
  await typeInto(script(other), 'expect ax == 1');
  await expect(script(page)).toHaveText('expect ax == 1');
  await typeInto(page.getByRole('textbox', { name: 'The starter' }), 'org 0x100\nret');
  await expect(other.getByRole('textbox', { name: 'The starter' })).toHaveText('org 0x100ret');
  await other.close();

  await page.reload();
  await expect(script(page)).toHaveText('expect ax == 1');
  await page.getByRole('link', { name: 'Assign', exact: true }).click();
  await expect(page.getByLabel('Instructions')).toBeVisible();
  await page.goBack();
  const { name, buffer } = await saved(button(page, 'Save its file'));
  expect(name).toBe('множення.exercise.json');
  expect(JSON.parse(`${buffer}`).starter).toBe('org 0x100\nret');
  expect(errors).toEqual([]);
});

test('edits to a lesson’s source come back, and so does the original @long', async ({ page }) => {
  const errors = watchErrors(page);
  const editor = (each: Page) => each.getByRole('textbox', { name: /^Source of/ });
  const machine = page.getByRole('grid', { name: /^Source/ });
  await visit(page, WALK);
  await typeProgram(page, flatProgram('mov ebx, 0x1234abcd\nfirst: hlt'));
  await expect(machine).toContainText('0x1234abcd');
  await page.reload();
  await expect(page.getByText('Your edited program')).toBeVisible();
  await expect(machine).toContainText('0x1234abcd');

  await button(page, 'Edit').click();
  await typeInto(editor(page), '; half done');
  const other = await secondTab(page, WALK);
  await expect(editor(other)).toHaveText('; half done');
  await typeInto(editor(other), '; from the other tab');
  await expect(editor(page)).toHaveText('; from the other tab');
  await other.close();
  await leaveAndReturn(page);
  await expect(editor(page)).toHaveText('; from the other tab');

  await button(page, 'Cancel').click();
  await button(page, 'Restore the program').click();
  await expect(machine).not.toContainText('0x1234abcd');
  await page.reload();
  await button(page, 'Load my edits').click();
  await expect(machine).toContainText('0x1234abcd');
  expect(errors).toEqual([]);
});

test('a repair that is typed in a quiz outlasts a reload', async ({ page }) => {
  const repair = page.locator('.quiz', { hasText: 'Make the star' }).getByRole('textbox');
  await openLesson(page, WALK);
  await repair.fill('; half done');
  await page.reload();
  await expect(repair).toHaveValue('; half done');
});

test('what release 0.1 stored in the browser opens whole', async ({ page }) => {
  const stored = JSON.parse(readFileSync('tests/ui/storage/fixtures/local-storage-1.json', 'utf8'));
  await visit(page, 'labs/');
  await page.evaluate((all) => Object.assign(localStorage, all), stored);
  await visit(page, 'labs/segment-size/');
  await expect(page.getByLabel('Student id')).toHaveValue('ann');
  await expect(editorOf(page)).toContainText('; my lab');
  await visit(page, LINK);
  await openTask(page, 'Scale AX');
  await expect(editorOf(page)).toContainText('imul ax, FACTOR');
  await expect(page.getByLabel('Your conclusions')).toHaveValue('It works.');
  await visit(page, 'instructors/write/');
  await expect(page.getByLabel('Title')).toHaveValue('Множення');
  await page.getByRole('link', { name: 'Assign', exact: true }).click();
  await expect(page.getByLabel('Instructions')).toHaveValue('Work alone.');
  expect(await page.evaluate(() => ({ ...localStorage }))).toEqual(stored);
});

test('work that cannot be saved stays in the tab, which asks before it closes', async ({
  page,
}) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('Full', 'QuotaExceededError');
    };
  });
  await visit(page, 'instructors/assign/');
  await page.getByLabel('Title').click();
  await page.getByLabel('Title').fill('Unsaved');
  await expect(page.getByRole('alert')).toContainText('Its storage is full.');
  await page.getByRole('link', { name: 'Write', exact: true }).click();
  await expect(page.getByLabel('Aim')).toBeVisible();
  await page.goBack();
  await expect(page.getByLabel('Title')).toHaveValue('Unsaved');
  const asking = page.waitForEvent('dialog');
  await page.close({ runBeforeUnload: true });
  const dialog = await asking;
  expect(dialog.type()).toBe('beforeunload');
  // Chromium can crash if its context is closed while it still asks.
  await dialog.dismiss();
  await expect(page.getByLabel('Title')).toHaveValue('Unsaved');
});
