import { expect, test, type Page } from '@playwright/test';
import { axeFindings } from './accessibility';
import {
  button,
  currentLine,
  flatProgram,
  openLesson,
  tab,
  typeProgram,
  WALK,
} from './lesson-page';
import { editor, saved, start } from './workbench-page';

const stopNote = (page: Page) => page.getByTestId('stop-note');
const watches = (page: Page) => page.getByRole('group', { name: 'Watches and breakpoints' });
const COUNTING = 'mov cx, 5\nagain: inc word [total]\nloop again';

async function add(page: Page, kind: string, text: string) {
  await page.getByLabel('What to add').selectOption(kind);
  await page.getByLabel('Expression to add').fill(text);
  await page.keyboard.press('Enter');
}

test.use({ reducedMotion: 'reduce', viewport: { width: 1366, height: 650 } });

test('a lesson stops at a condition and at a write, both ways @long', async ({ page }) => {
  const { keyboard } = page;
  await openLesson(page, WALK);
  await typeProgram(page, flatProgram(`first: xor ecx, ecx\n${COUNTING}\nfinish\ntotal: dw 0`));
  await expect(currentLine(page)).toContainText('first');
  const source = page.getByRole('grid', { name: /^Source/ });
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'Shift+Enter']) await source.press(key);
  const condition = page.getByLabel('Condition on line 7');
  await expect(condition).toBeFocused();
  await keyboard.type('cx = 2\n');
  await expect(watches(page).getByRole('alert')).toContainText('Column 4');
  await expect(condition).toHaveValue('cx = 2');
  await condition.fill('cx == 2');
  await source.press('r');
  await expect(stopNote(page)).toHaveText('Stopped at line 7, because cx == 2 holds.');
  await expect(currentLine(page)).toContainText('conditional breakpoint');

  await source.press('w');
  await expect(page.getByLabel('Expression to add')).toBeFocused();
  await keyboard.type('total\n');
  await expect(watches(page).locator('.value')).toHaveText('4');
  await add(page, 'Stop on write', 'totl');
  await expect(page.getByRole('alert')).toContainText('Did you mean total?');
  await expect(page.getByLabel('Expression to add')).toHaveValue('totl');
  await add(page, 'Stop on write', 'total');
  await source.press('v');
  await expect(stopNote(page)).toHaveText('total changed from 0002h to 0003h. Line 6 did this.');
  expect(await axeFindings(page)).toEqual([]);

  await watches(page)
    .getByRole('button', { name: /^total/ })
    .click();
  await page.getByRole('grid', { name: 'Memory' }).locator('.lit').click();
  await button(page, 'Stop on access').click();
  await expect(watches(page).getByRole('listitem')).toHaveCount(4);
});

test('a slow watch on an endless loop leaves the page alive @long', async ({ page }) => {
  await openLesson(page, WALK);
  await typeProgram(page, flatProgram('first: inc eax\njmp first'));
  await expect(currentLine(page)).toContainText('inc eax');
  await button(page, 'Step').press('w');
  await add(page, 'Stop on change', 'any(range(0, 9000), n => byte(n) == 256)');
  await button(page, 'Run').click();
  await button(page, 'Pause').click();
  await expect(watches(page).locator('.value')).toHaveText('false');
});

test('the workbench keeps conditions and watches with the program @long', async ({ page }) => {
  await start(page, `org 100h\n${COUNTING}\nint 20h\ntotal: dw 0\n`);
  await editor(page).getByText('loop').click();
  await page.keyboard.press('Shift+F9');
  await expect(page.getByLabel('Condition on line 4')).toBeFocused();
  await page.keyboard.type('cx == 1\n');
  await add(page, 'Show', 'total');
  await editor(page).press('Control+Home');
  await page.keyboard.type('; first\n');
  await saved(page);
  await page.reload();
  await tab(page, 'Watch').click();
  await page.keyboard.press('Control+Enter');
  await expect(stopNote(page)).toHaveText('Stopped at line 5, because cx == 1 holds.');
  await expect(watches(page).locator('.value')).toHaveText('5');
});

test('a lab opens at its work, and a fold opens for what is in it @long', async ({ page }) => {
  const { keyboard } = page;
  const folds = page.getByRole('button', { name: /^Show \d+ given lines/ });
  await page.goto('labs/segment-size/');
  await expect(editor(page).getByText('main endp')).toBeInViewport();
  await expect(editor(page).locator('.cm-activeLine')).toContainText('Your work goes here');
  await expect(folds).toHaveCount(2);
  await button(page, 'Show all lines').click();
  await expect(folds).toHaveCount(0);
  await button(page, 'Fold given lines').click();
  await folds.first().click();
  await expect(editor(page)).toContainText('SET_GATE macro');
  await button(page, 'Show all lines').click();
  await button(page, 'Fold given lines').click();

  // The frame calls `main`, so its call is wrong when the name is gone.
  await editor(page).getByText('main', { exact: true }).first().dblclick();
  await keyboard.type('mine');
  await expect(folds).toHaveCount(1);
  await keyboard.press('Control+z');
  await expect(page.locator('.cm-lint-marker')).toHaveCount(0);
  await button(page, 'Show all lines').click();
  await button(page, 'Fold given lines').click();
  await expect(folds).toHaveCount(2);

  await page.locator('.cm-line', { hasText: /int +PRINT/ }).click();
  await keyboard.press('F9');
  await keyboard.press('ArrowUp');
  await keyboard.press('End');
  await keyboard.type('\nnop');
  await button(page, 'Run').click();
  await expect(stopNote(page)).toHaveText('Stopped at the breakpoint on line 73.');
  await button(page, 'Step').click();
  await tab(page, 'Your program').click();
  await expect(editor(page).locator('.cm-current-line')).toBeInViewport();
  await expect(editor(page).locator('.cm-current-line')).toContainText('pusha');
});
