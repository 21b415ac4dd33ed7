import { expect, test, type Page } from '@playwright/test';
import { axeFindings } from './accessibility';
import {
  button,
  currentLine,
  ENTERING,
  GATES,
  openLesson,
  register,
  status,
  tab,
  WALK,
  watchErrors,
} from './lesson-page';

test.use({ reducedMotion: 'reduce' });

const drawn = (page: Page) =>
  page
    .locator('.deck [data-figure] svg text')
    .filter({ visible: true })
    .allTextContents()
    .then((texts) => texts.join(' | '));

test('a walk is drawn hop by hop, and undrawn going back @firefox', async ({ page }) => {
  const errors = watchErrors(page);
  await openLesson(page, WALK);
  await expect(currentLine(page)).toContainText('[0x00C05234]');
  // By hand: 00C05234h is 0000000011 0000000101 001000110100, and the program wrote both entries.
  const numbers = ['0000000101', '00012003', '00205003', '00205234'];
  const firstSeen: number[] = [];
  const hops = Number(
    await page.getByRole('slider', { name: 'Hop' }).getAttribute('aria-valuemax'),
  );
  for (let hop = 0; hop < hops; hop++) {
    if (hop > 0) await button(page, 'Next hop').click();
    const text = await drawn(page);
    numbers.forEach((number, index) => text.includes(number) && (firstSeen[index] ??= hop));
  }
  await expect(page.locator('[data-id="value-name"]')).toHaveText('EAX');
  await expect(page.locator('[data-id="value-1"]')).toHaveText('CA');
  expect(firstSeen.filter((hop) => hop > 0)).toHaveLength(numbers.length);
  expect(firstSeen).toEqual([...new Set(firstSeen)].toSorted((a, b) => a - b));

  await button(page, 'Next hop').click();
  await tab(page, 'Registers').click();
  await expect(register(page, 'eax')).toContainText('0000CAFE');
  await button(page, 'Back').click();
  await expect(register(page, 'eax')).toContainText('E0000011');
  await expect.poll(() => drawn(page)).toContain('00205234');
  // The last hop is the value, and the one before it is the physical address.
  await page.keyboard.press('p');
  await page.keyboard.press('p');
  await expect.poll(() => drawn(page)).not.toContain('00205234');
  expect(errors).toEqual([]);
});

test('a lesson opens on a whole figure with a caption, which the next move takes away', async ({
  page,
}) => {
  await page.goto(WALK);
  const sentence = page.locator('.narration p');
  await expect(sentence).toContainText('One whole walk.');
  // The low page table maps each page to the frame of the same number.
  await expect.poll(() => drawn(page)).toMatch(/1000000101.*00205003/);
  await button(page, 'Previous hop').click();
  await expect(sentence).not.toContainText('One whole walk.');
  await button(page, 'Next hop').click();
  await expect(sentence).not.toContainText('One whole walk.');
});

test('a prediction is answered wrongly, then rightly, and is remembered @firefox', async ({
  page,
}) => {
  await openLesson(page, WALK);
  const quiz = page.locator('.quiz', { hasText: 'Which physical address' });
  for (const [answer, reply] of [
    ['206ABC', 'Each has its own entry'],
    ['150abch', 'Right'],
  ]) {
    await quiz.getByRole('textbox').fill(answer);
    await quiz.getByRole('button', { name: 'Check' }).click();
    await expect(quiz.getByRole('status')).toContainText(reply);
  }
  await page.goto('course/');
  await expect(page.getByRole('link', { name: /The two-level walk/ })).toContainText('begun');
});

test('a call gate moves to ring 0 and its stack, and the timeline goes back', async ({ page }) => {
  await openLesson(page, GATES);
  const timeline = page.getByRole('slider', { name: 'Timeline' });
  await expect(timeline).not.toHaveAttribute('aria-valuetext', /#GP/);
  await button(page, 'Make the call').click();
  await expect(status(page)).toContainText('ring 0');
  await expect(page.getByRole('slider', { name: 'Hop' })).toHaveAttribute('aria-valuenow', '1');
  await expect(register(page, 'cs')).toContainText('0008');
  // SS, ESP, CS and EIP below 90000h.
  await expect(register(page, 'esp')).toContainText('0008FFF0');
  await button(page, 'the stack').click();
  const slots = page.getByRole('grid', { name: 'Stack' }).locator('[data-column="2"]');
  expect((await slots.allTextContents()).slice(1, 4)).toEqual(['0000001B', '00080000', '00000023']);
  await timeline.press('ArrowLeft');
  await expect(status(page)).toContainText('ring 3');
  await timeline.click({ position: { x: 1, y: 16 } });
  await expect(status(page)).toContainText('real mode');
});

test('prose, source, tables and the figure light one another', async ({ page }) => {
  await openLesson(page, WALK);
  const phrase = button(page, 'directory entry 3');
  const row = page.locator('[role="row"][data-key="pde:3"]');
  await phrase.hover();
  await expect(row).toHaveClass(/\blit\b/);
  await page.locator('[role="row"][data-key="line:16"]').hover();
  await expect(button(page, 'it turned on paging')).toHaveClass(/\blit\b/);
  await row.hover();
  await expect(phrase).toHaveClass(/\blit\b/);
  await button(page, 'linear address').hover();
  await expect(page.locator('.shape[data-id="linear"]')).toHaveClass(/pending.* lit/);
  await page.mouse.move(0, 0);
  await button(page, 'CR3').press('Enter');
  await expect(register(page, 'cr3')).toHaveClass(/\blit\b/);
  await page.getByRole('link', { name: 'frames', exact: true }).focus();
  await expect(page.getByRole('tooltip')).toContainText('A piece of physical memory');
  expect(await axeFindings(page)).toEqual([]);
});

test('the DOS program prints at row 11, column 32, and a value is traced to its line', async ({
  page,
}) => {
  await openLesson(page, ENTERING);
  await button(page, 'Run to the jump').click();
  await register(page, 'gdtr').click();
  await button(page, 'Who last wrote this?').click();
  await expect(page.getByRole('dialog')).toContainText(/lgdt.*mov\s+gdt_base, ebx/s);
  expect(await axeFindings(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await button(page, 'Run to the end').click();
  await expect(page.getByText('Exited to DOS')).toBeVisible();
  const rows = (await page.getByTestId('screen-text').textContent())?.split('\n');
  expect(rows?.[11]).toBe(`${' '.repeat(32)}Protected Mode`);
  await button(page, 'the screen').click();
  await button(page, 'Run to the jump').click();
  await expect(tab(page, 'Source')).toHaveAttribute('aria-selected', 'true');
});

test('a triple fault is explained, and leads to the line at fault', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await openLesson(page, ENTERING);
  await button(page, 'Run it').click();
  const report = page.getByRole('region', { name: 'Why it crashed' });
  await expect(report.locator('.badge')).toContainText(['#GP(0008)', '#DF', 'Shutdown']);
  await expect(page.locator('.gutter.finding').first()).toBeVisible();
  expect(await axeFindings(page)).toEqual([]);
  await report.getByRole('button', { name: 'line 17' }).first().click();
  await expect(page.locator('[role="row"].lit')).toContainText('offset gdt');
  await report
    .getByRole('button', { name: /go to step/ })
    .first()
    .click();
  await expect(report).toBeHidden();
  await button(page, 'Crash report').click();
  await expect(report).toBeVisible();
});

test.describe('of two machines', () => {
  const shown = (page: Page) =>
    page.getByRole('combobox', { name: 'Program of this lesson' }).locator('option:checked');

  test('a late report of an earlier scroll does not undo a click', async ({ page }) => {
    // The reports are kept until the test hands them over, as a busy browser might keep them.
    await page.addInitScript(() => {
      const reports: (() => void)[] = [];
      Object.assign(window, { reports });
      window.IntersectionObserver = class extends IntersectionObserver {
        constructor(report: IntersectionObserverCallback, options?: IntersectionObserverInit) {
          super((...given) => reports.push(() => report(...given)), options);
        }
      };
    });
    await openLesson(page, ENTERING);
    await button(page, 'Run it').click();
    await page.waitForFunction('reports.length >= 2');
    await page.evaluate('reports.splice(0).forEach((report) => report())');
    await expect(shown(page)).toHaveText('In a hurry');
  });

  test('scrolling changes the one shown, and a key on a link brings its own back', async ({
    page,
  }) => {
    await openLesson(page, ENTERING);
    await button(page, 'Run it').focus();
    await expect(shown(page)).toHaveText('In a hurry');
    const readTo = (name: string) =>
      page.getByRole('heading', { name }).evaluate(async (heading) => {
        await new Promise(requestAnimationFrame);
        heading.scrollIntoView();
        await new Promise(requestAnimationFrame);
      });
    await readTo('Your turn');
    await readTo('Say where everything is');
    await expect(shown(page)).toHaveText('There and back');
    await page.keyboard.press('Enter');
    await expect(shown(page)).toHaveText('In a hurry');
  });

  test('clicks on the text before its script has come are not lost', async ({ page }) => {
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    await page.route('**/_app/**/*.js', (route) => released.then(() => route.continue()));
    await page.goto(ENTERING, { waitUntil: 'commit' });
    const quiz = page.locator('.quiz', { hasText: 'What base will it put in GDTR?' });
    await quiz.getByRole('textbox').fill('1');
    await quiz.getByRole('button', { name: 'Check' }).click();
    await button(page, 'Run it').click();
    release();
    await expect(quiz).toHaveAttribute('data-result', 'wrong');
    await expect(page.getByRole('region', { name: 'Why it crashed' })).toBeVisible();
  });
});

test('on a phone the machine is a drawer that a link opens', async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto(GATES, { waitUntil: 'networkidle' });
  await expect(button(page, 'Next hop')).toBeHidden();
  await button(page, 'entry 6 of the GDT').click();
  await expect(page.locator('[data-key="gdt:6"][role="row"]')).toContainText('call gate');
  await expect(button(page, 'entry 6 of the GDT')).toBeInViewport();
  expect(await axeFindings(page)).toEqual([]);
});

test("a link can run to a ROM's first instruction", async ({ page }) => {
  await openLesson(page, 'course/real-mode/reset-and-segments/');
  await button(page, 'Step').click();
  await button(page, 'the first fetch').click();
  await expect(status(page)).toContainText('step 0 ');
});

test('a lesson works when opened as index.html', async ({ page }) => {
  await openLesson(page, `${GATES}index.html`);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Call gates');
  await button(page, 'Step').click();
  await expect(status(page)).toContainText('ring 0');
});

test.describe('with no script', () => {
  test.use({ javaScriptEnabled: false });

  test('a lesson has its text, its line numbers and its program', async ({ page }) => {
    await page.goto(GATES);
    await expect(page.getByText('Run to line 8')).toBeVisible();
    await expect(page.locator('pre [data-line="10"]')).toBeVisible();
    await expect(page.locator('pre [data-line="10"]')).toContainText('call DOOR:0x1234');
  });
});
