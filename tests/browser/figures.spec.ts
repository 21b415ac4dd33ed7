import { readFileSync } from 'node:fs';
import { expect, test, type Page } from '@playwright/test';
import { EXPECTED } from '../ui/figures/expected';
import { STOPS, TOUR_PATH } from '../ui/figures/tour';
import { axeFindings } from './accessibility';
import { button, openLesson, WALK } from './lesson-page';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

/** Puts the tour program in a lesson's machine. `goTo` steps on to one of its stops. */
async function openTour(page: Page) {
  await page.goto('course/paging/the-two-level-walk/');
  await page.getByRole('button', { name: 'Edit', exact: true }).click();
  await page.getByRole('textbox', { name: /^Source of/ }).press('ControlOrMeta+a');
  await page.keyboard.insertText(readFileSync(TOUR_PATH, 'utf8'));
  await page.getByRole('button', { name: 'Assemble and load' }).click();
  await expect(page.getByRole('slider', { name: 'Timeline' })).toHaveAttribute(
    'aria-valuenow',
    '0',
  );

  const deck = page.getByRole('region', { name: 'Figure' });
  let position = 0;
  const goTo = async (stop: string) => {
    await page
      .getByRole('button', { name: 'Step', exact: true })
      .evaluate((button: HTMLElement, steps) => {
        while (steps-- > 0) button.click();
      }, STOPS[stop] - position);
    position = STOPS[stop];
  };
  const show = async ({ stop, figure, tab }: { stop: string; figure: string; tab?: string }) => {
    await goTo(stop);
    await deck.getByLabel('Figure to show').selectOption(tab ? '' : figure);
    if (tab) await deck.getByRole('tab', { name: tab, exact: true }).first().click();
    await expect(deck.locator(`[data-figure=${figure}] > *`)).toBeVisible();
  };
  const shape = (id: string) => deck.locator(`[data-id="${id}"]`);
  return { deck, goTo, show, shape, hops: deck.getByRole('slider', { name: 'Hop' }) };
}

/** The text of each shape by id, and the texts that the browser's own fonts make collide or stick out. */
function readDrawing(svg: SVGSVGElement) {
  const frame = svg.getBoundingClientRect();
  const drawn = [...svg.querySelectorAll('.shape text')]
    .filter((text) => text.textContent)
    .map((text) => ({
      id: text.parentElement.dataset.id,
      words: text.textContent.replace(/\s+/g, ' '),
      at: text.getBoundingClientRect(),
    }));
  const meet = (a, b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 4 && b.top < a.bottom - 4;
  const misfits = drawn.filter(
    ({ id, at }) =>
      at.left < frame.left - 1 ||
      at.right > frame.right + 1 ||
      at.height < 11 ||
      drawn.some((other) => other.id !== id && meet(at, other.at)),
  );
  return {
    texts: Object.fromEntries(drawn.map(({ id, words }) => [id, words])),
    misfits: misfits.map(({ id }) => id),
  };
}

const inOrder = (cases: typeof EXPECTED) => cases.toSorted((a, b) => STOPS[a.stop] - STOPS[b.stop]);
const oneOfEach = inOrder([...new Map(EXPECTED.map((each) => [each.figure, each])).values()]);

test('every figure draws the values worked out from the source', async ({ page }) => {
  const { deck, show } = await openTour(page);
  for (const each of inOrder(EXPECTED)) {
    await test.step(`${each.figure} at ${each.stop}`, async () => {
      await show(each);
      await expect
        .poll(() => deck.locator('.stage > svg').evaluate(readDrawing))
        .toMatchObject({ texts: each.texts, misfits: [] });
    });
  }
});

test('every figure follows the keyboard, keeps still if motion is reduced, and has a text form', async ({
  page,
}) => {
  const { deck, show, hops } = await openTour(page);
  for (const each of oneOfEach) {
    await test.step(each.figure, async () => {
      await show(each);
      const drawn = () => deck.locator('.stage > svg').textContent();
      const whole = await drawn();
      if (await hops.isVisible()) {
        await hops.press('Home');
        await hops.press('ArrowRight');
        await expect(hops).toHaveAttribute('aria-valuenow', '2');
        expect(await deck.locator('.temporary, .shape[opacity]').count()).toBe(0);
        await hops.press('End');
        expect(await drawn()).toBe(whole);
      }
      const narration = await deck.locator('.narration p').innerText();
      await deck.getByRole('button', { name: 'Text' }).press('Enter');
      await expect(deck.locator('.stage > svg')).toHaveCount(0);
      await expect(deck.locator('.stage')).toContainText(narration);
      await deck.getByRole('button', { name: 'Text' }).press('Enter');
    });
  }
});

/** One renderer draws them all, and axe is slow: a figure with buttons, and one that only scrolls. */
const AXE_FIGURES = ['translation', 'task-switch'];

test('on a phone in the dark, every figure is readable and the deck passes axe @long', async ({
  page,
}) => {
  const { deck, show } = await openTour(page);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 360, height: 740 });
  await page.getByRole('button', { name: 'Show the machine' }).click();

  for (const each of oneOfEach) {
    await test.step(each.figure, async () => {
      await show(each);
      await expect(deck.locator('.stage > svg')).toHaveAttribute('viewBox', /^-2 -1 3\d\d /);
      await expect
        .poll(() => deck.locator('.stage > svg').evaluate(readDrawing))
        .toMatchObject({ misfits: [] });
      if (!AXE_FIGURES.includes(each.figure)) return;
      expect(await axeFindings(page, '.deck')).toEqual([]);
    });
  }
});

test('the keyboard walks the hops, values travel unless motion is reduced, and there is a text form', async ({
  page,
}) => {
  const { deck, goTo, shape, hops } = await openTour(page);
  await goTo('read_only');
  await hops.press('Home');
  await expect(shape('linear')).toHaveText('');
  await expect(deck.getByRole('tab', { name: '#PF(7)' })).toBeHidden();
  await hops.press('ArrowRight');
  await hops.press('ArrowRight');
  await expect(shape('linear')).toHaveText('00401234');
  expect(await deck.locator('.temporary').count()).toBe(0);

  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await hops.press('ArrowLeft');
  await hops.press('ArrowRight');
  await expect(deck.locator('.temporary', { hasText: '00400000' })).toBeAttached();
  await expect(deck.locator('.temporary')).toHaveCount(0);
  await expect(shape('linear')).toHaveAttribute('opacity', '1');

  await hops.press('End');
  await expect(deck.getByRole('link', { name: 'The page is not writable' }).last()).toHaveAttribute(
    'href',
    /reference\/rules\/#page-writable$/,
  );
  await deck.getByRole('button', { name: 'Text' }).click();
  await expect(deck).toContainText('Base 00400000 + offset 00001234 = linear address 00401234.');
  await expect(deck).toContainText('PTE.R/W = 0, not 1: #PF(7)');
});

test('a step in the middle of an animation leaves every shape at rest', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await openLesson(page, WALK);
  const moving = page.locator('.stage :is(.temporary, [opacity], [transform])');
  await button(page, 'Next hop').click();
  await expect(moving.first()).toBeAttached();
  await button(page, 'Step').click();
  await expect(page.locator('[data-id="linear"]')).toHaveText('00C06ABC');
  await expect(moving).toHaveCount(0);
});

test('the hops are drawn even if the animations cannot be fetched', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  // The first move of the pointer fetches the animations, so the network must fail before it.
  await page.goto(WALK);
  await page.locator('.stage .shape').first().waitFor();
  await page.route('**/*.js', (route) => route.abort());
  await button(page, 'Reset').click();
  await button(page, 'Next hop').click();
  await expect(page.locator('[data-id="linear"]')).toHaveText('00C05234');
  await expect(page.locator('.stage [opacity]')).toHaveCount(0);
});

test('the arrow keys move through the bits of a value, and stop at its ends', async ({ page }) => {
  await openLesson(page, WALK);
  const bit = (number: number) => page.getByRole('button', { name: `Bit ${number}, ` });
  await bit(0).focus();
  for (const key of ['ArrowRight', 'ArrowLeft', 'ArrowUp']) await page.keyboard.press(key);
  await expect(bit(9)).toBeFocused();
  for (const key of ['Home', 'ArrowLeft']) await page.keyboard.press(key);
  await expect(bit(31)).toBeFocused();
});

test('the bit fields of every value are whole in a laptop’s window @long', async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 620 });
  await openLesson(page, WALK);
  await page.getByLabel('Figure to show').selectOption('bit-fields');
  const values = page.getByLabel('Value to show');
  await expect(values.getByRole('option', { name: 'TSS' })).toBeAttached();
  for (const label of await values.getByRole('option').allTextContents()) {
    await values.selectOption({ label });
    const hidden = await page
      .locator('.stage')
      .evaluate((stage) => stage.scrollHeight - stage.clientHeight);
    expect(hidden, label).toBe(0);
  }
});

test('what if: a bit changes the outcome, a cache hides another, and both are undone', async ({
  page,
}) => {
  const { deck, goTo, show, shape } = await openTour(page);
  await goTo('hit');
  await shape('pte-p').press('Enter');
  await expect(deck.getByRole('status')).toContainText(
    'The TLB still holds the old translation of 00400000',
  );
  await deck.getByRole('button', { name: 'Undo' }).click();

  await goTo('read_only');
  await shape('pte-rw').click();
  await expect(shape('physical-heading')).toHaveText('6 Physical 00205234');
  await deck.getByRole('button', { name: 'Undo' }).click();
  await expect(shape('fault')).toHaveText('✗ #PF(7)');

  await show({ stop: 'read_only', figure: 'bit-fields' });
  await expect(deck.getByLabel('Whole value in hex')).toHaveValue('00205025');
  await deck.getByRole('button', { name: 'Bit 1, R/W' }).click();
  await expect(deck.getByLabel('Whole value in hex')).toHaveValue('00205027');
  await expect(deck.locator('p[role=status]')).toContainText('raises no exception');
  await deck.getByLabel('Value to show').selectOption('GDT entry 4');
  await deck.getByLabel('base in hex').fill('500000');
  await page.keyboard.press('Enter');
  await expect(deck.getByLabel('Whole value in hex')).toHaveValue('004FF3500000FFFF');
  await expect(deck.locator('p[role=status]')).toContainText('The hidden cache of DS still holds');
});

test('a pinned figure stays in front, zooms, and can be stepped to', async ({ page }) => {
  const { deck, goTo, show, shape } = await openTour(page);
  await show({ stop: 'denied', figure: 'address-spaces' });
  await goTo('read_only');
  await shape(`run-${0xc00000}`).click();
  await expect(shape('linear-last')).toHaveText('00FFFFFF');
  await expect(shape(`physical-edge-${0x800000}`)).toHaveText('00800000');
  await shape('zoom-4').press('Enter');
  await expect(shape('linear-last')).toHaveText('FFFFFFFF');

  await deck.getByLabel('Figure to show').selectOption('bitmap');
  await deck.getByRole('button', { name: 'Step on to one that has' }).click();
  await expect(deck.getByRole('tab', { selected: true })).toHaveText('Port 4Ch');
});

test('a step with only a fetch shows its instruction, whose hops come with the drawing @long', async ({
  page,
}) => {
  const { deck, goTo, shape, hops } = await openTour(page);
  // 34h − FAh = 3Ah, with a borrow.
  await goTo('real_compare');
  await expect(deck.getByRole('tab', { selected: true })).toHaveText('CMP');
  await expect(shape('flag-CF')).toHaveText('CF 0→1');
  await expect(hops).toHaveAttribute('aria-valuetext', 'Hop 3 of 3');
  await hops.press('Home');
  await expect(shape('out-0')).toHaveCount(0);
  await deck.getByRole('button', { name: 'Text' }).press('Enter');
  await expect(deck.locator('.stage')).toContainText('The result is 3A, which is not stored');
});

test('the keyboard unfolds a flat segment, and folds it again', async ({ page }) => {
  await openLesson(page, WALK);
  await page.getByRole('button', { name: 'Unfold the flat segment' }).press('Enter');
  await expect(page.locator('[data-id="cache-key-value"]')).toHaveText('0010');
  await page.keyboard.press('Enter');
  await expect(page.locator('[data-id="flat"]')).toBeVisible();
});
