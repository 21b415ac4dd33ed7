import { test as base, expect, type Page } from '@playwright/test';
import { readCourse } from '../../src/markdown/course';
import { button, GATES, openLesson, tab, WALK } from './lesson-page';
import { hopsOf, machineOf, placesOf, settle } from './lesson-places';
import { misfitsOf } from './misfits';

/** Playwright hides scroll bars. On most students' laptops they take room. */
const test = base.extend({
  launchOptions: [
    ({ launchOptions }, use) => use({ ...launchOptions, ignoreDefaultArgs: ['--hide-scrollbars'] }),
    { scope: 'worker' },
  ],
});
test.use({ reducedMotion: 'reduce', viewport: { width: 1366, height: 650 } });

const LESSONS = readCourse().flatMap(({ lessons }) => lessons.map(({ id }) => id));
/** The lessons before the one that takes a descriptor apart. */
const FIRST_LESSONS = LESSONS.slice(0, LESSONS.indexOf('segments/descriptors'));
const SMALLEST_WINDOW = { width: 1280, height: 620 };

const misfits = (page: Page) => machineOf(page).evaluate(misfitsOf);

/** The names of the machine's parts that the first lessons have not taught. */
async function untaughtWords(page: Page, lesson: string) {
  // The lesson on the reset says what CR0 is.
  const words = lesson.includes('reset') ? /hidden|cache|DPL/gi : /hidden|cache|DPL|CR\d/gi;
  const found = (await machineOf(page).innerText()).match(words) ?? [];
  return found.map((word) => `untaught: ${word}`);
}

for (const lesson of LESSONS) {
  test(`${lesson} fits a laptop at every hop of every place @long`, async ({ page }) => {
    test.slow();
    await page.goto(`course/${lesson}/`);
    const firstSeen = new Map<string, string>();
    let views = 0;
    for await (const place of placesOf(page)) {
      for await (const hop of hopsOf(page)) {
        const problems = await misfits(page);
        if (FIRST_LESSONS.includes(lesson)) problems.push(...(await untaughtWords(page, lesson)));
        for (const problem of problems)
          if (!firstSeen.has(problem)) firstSeen.set(problem, `${place}, ${hop}: ${problem}`);
        views++;
      }
    }
    expect(views).toBeGreaterThan(5);
    expect([...firstSeen.values()]).toEqual([]);
  });
}

test('the smallest window fits a whole page walk, and each kind of misfit is found', async ({
  page,
}) => {
  await page.setViewportSize(SMALLEST_WINDOW);
  await page.goto(WALK);
  await settle(page);
  expect(await misfits(page)).toEqual([]);

  const faults = [
    ['.stage text { font-size: 10.5px }', /^small: /],
    ['.stage > svg { translate: 0 -40px }', /^hidden: .* is cut off/],
    [
      '.stage .shape:has(rect):nth-child(n + 9) rect { scale: 3; translate: -600px -300px }',
      /under a box/,
    ],
    ['.stage text { letter-spacing: 2em }', /^overlap: /],
    ['.stage > svg { margin-bottom: 200px !important }', /^figure: /],
    ['.narration p { display: none }', /^sentence: /],
    ['[data-pane="program"] .grid { max-height: 140px }', /^source: 7 lines/],
  ] as const;
  for (const [content, problem] of faults) {
    const style = await page.addStyleTag({ content });
    expect(await misfits(page), content).toContainEqual(expect.stringMatching(problem));
    await style.evaluate((element: Element) => element.remove());
  }
});

test('a lesson, a lab, the workbench and an embed give the drawing 880 by 320 pixels @long', async ({
  page,
}) => {
  await page.setViewportSize(SMALLEST_WINDOW);
  const pages = {
    [GATES]: async () => {},
    'embed/#lesson=paging/the-tlb': async () => {},
    'labs/beep/': () => tab(page, 'Machine').click(),
    'workbench/': () => button(page, /Pages on demand/).click(),
  };
  for (const [path, open] of Object.entries(pages)) {
    await page.goto(path, { waitUntil: 'networkidle' });
    await open();
    await settle(page);
    const [width, height] = await page
      .locator('.stage')
      .evaluate((it) => [it.clientWidth, it.clientHeight]);
    expect(width, path).toBeGreaterThanOrEqual(880);
    expect(height, path).toBeGreaterThanOrEqual(320);
    // The workbench shows its source in the editor.
    if (path !== 'workbench/')
      expect(await page.locator('body').evaluate(misfitsOf), path).not.toContainEqual(
        expect.stringMatching(/^source/),
      );
  }
});

test('the keyboard folds and enlarges panes and columns, and a link unfolds what it needs @long', async ({
  page,
}) => {
  await openLesson(page, GATES);
  const stage = page.locator('.stage');
  const size = async () => (await stage.boundingBox())!;
  const before = await size();

  await button(page, 'Fold the State pane').press('Enter');
  await expect(button(page, 'Unfold the State pane')).toBeFocused();
  await stage.press('z');
  await expect.poll(async () => (await size()).height).toBeGreaterThan(before.height + 140);
  await expect(page.locator('[data-pane="program"]')).toContainText('call KERNEL_CODE:service');
  await stage.press('z');
  await expect.poll(size).toEqual(before);
  await expect(tab(page, 'GDT')).toBeHidden();
  await button(page, 'entry 6 of the GDT').click();
  await expect(page.locator('[data-key="gdt:6"][role="row"]')).toBeVisible();

  const scrolled = await page.evaluate(() => scrollY);
  await button(page, 'Fold the text').press('Enter');
  await expect.poll(async () => (await size()).width).toBeGreaterThan(1300);
  await page.keyboard.press('Enter');
  await expect(button(page, 'entry 6 of the GDT')).toBeInViewport();
  expect(await page.evaluate(() => scrollY)).toBe(scrolled);

  await button(page, 'Fold the machine').press('Enter');
  await expect(stage).toBeHidden();
  await button(page, 'Make the call').click();
  await expect(stage).toBeVisible();
});

test('on a phone, one tap leads back to the sentence that opened the machine @long', async ({
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 760 });
  await page.goto(GATES, { waitUntil: 'networkidle' });
  const link = button(page, 'Follow the jump');
  await link.click();
  await expect(page.locator('.stage')).toBeInViewport({ ratio: 1 });
  await button(page, 'Next hop').click();
  await button(page, 'Back to the text').click();
  await expect(page.locator('.stage')).toBeHidden();
  await expect(link).toBeFocused();
  await expect(page.locator('p', { has: link })).toBeInViewport({ ratio: 1 });
});
