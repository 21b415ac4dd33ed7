import { readFileSync } from 'node:fs';
import { expect, test, type Page } from '@playwright/test';
import {
  button,
  currentLine,
  ENTERING,
  flatProgram,
  openLesson,
  status,
  typeProgram,
  WALK,
} from './lesson-page';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

const STORED = readFileSync('tests/ui/hop-link/fixtures/version-1.txt', 'utf8').trim();
const hops = (page: Page) => page.getByRole('slider', { name: 'Hop' });
const linkField = (page: Page) => page.getByRole('textbox', { name: 'Link' });
const savedEdits = (page: Page) =>
  page.evaluate(() => localStorage.getItem('ringside:lesson:paging/the-two-level-walk:walk'));

async function askForLink(page: Page) {
  await button(page, 'More').click();
  await button(page, 'Copy link to this hop').click();
}

test('a link opens the same machine, step, figure and hop, and a bad one says why not @long', async ({
  page,
}) => {
  const shown = async () => [
    await page.getByLabel('Program of this lesson').inputValue(),
    await status(page).textContent(),
    await hops(page).getAttribute('aria-valuetext'),
    ...(await page
      .getByRole('region', { name: 'Machine' })
      .getByRole('tab', { selected: true })
      .allTextContents()),
  ];
  await openLesson(page, ENTERING);
  await page.getByLabel('Program of this lesson').selectOption({ index: 1 });
  await button(page, 'Step').click();
  for (const key of 'sspp') await page.keyboard.press(key);
  const before = await shown();
  await askForLink(page);
  await page.goto(await linkField(page).inputValue());
  await page.reload();
  await expect.poll(shown).toEqual(before);

  await page.goto(`${ENTERING}#hop-link=1&machine=`);
  await expect(page.getByRole('alert')).toContainText('This link is damaged or cut short.');
  await page.goto(ENTERING + STORED);
  await expect(page.getByRole('alert')).toContainText('“walk”, which this lesson does not have');
  expect(await shown()).toEqual(before);
});

test('a link says what it cannot carry, and leaves the opener’s program saved @long', async ({
  page,
}) => {
  await openLesson(page, WALK);
  await typeProgram(page, flatProgram('first: mov eax, [0x00C05234]\nmine: nop\nfinish'));
  await expect(currentLine(page)).toContainText('first:');
  await askForLink(page);
  await expect(page.getByRole('alert')).toContainText('cannot carry your changes to the program');
  await expect(linkField(page)).toHaveValue(/label=first&visit=1&after=0/);
  await page.keyboard.press('Escape');
  await button(page, 'Step').click();
  await askForLink(page);
  await expect(page.getByRole('alert')).toContainText('does not reach this step');

  const saved = await savedEdits(page);
  expect(saved).toContain('mine: nop');
  await page.goto('course/');
  await page.goto(WALK + STORED);
  await expect(page.getByRole('alert')).toContainText('Yours is kept');
  await expect(currentLine(page)).toContainText('second:');
  await expect(hops(page)).toHaveAttribute('aria-valuenow', '3');
  expect(await savedEdits(page)).toBe(saved);
  await button(page, 'Load my edits').click();
  await expect(page.getByRole('grid', { name: /^Source/ })).toContainText('mine:');
});
