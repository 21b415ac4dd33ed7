/** Takes a lesson's machine to every place that its prose leads to, and through every hop there. */
import type { Page } from '@playwright/test';

// These run thousands of times, and finding an element by its role is slow.
export const machineOf = (page: Page) => page.locator('section[aria-label="Machine"]');

/** Waits until the machine has stopped, and whatever it shows has been fetched and laid out. */
export async function settle(page: Page) {
  await page.waitForFunction(
    () =>
      document.querySelector('.controls .run')?.textContent.trim() === 'Run' &&
      document.querySelector('.figure > *') &&
      !document.querySelector('[data-figure]:not(:has(*))'),
  );
  await nextFrame(page);
}

/** Sizes are reported after one frame, and what depends on them is drawn in the next. */
const nextFrame = (page: Page) =>
  page.evaluate(() =>
    new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame)),
  );

/** Stops at the opening of each machine, and after each link that runs it or opens a figure. */
export async function* placesOf(page: Page) {
  await settle(page);
  const programs = page.getByRole('combobox', { name: 'Program of this lesson' });
  const titles = await programs.locator('option').allTextContents();
  for (const label of titles.slice(1).toReversed()) {
    await programs.selectOption({ label });
    await settle(page);
    yield `the opening of ${label}`;
  }
  if (titles.length > 0) await programs.selectOption({ label: titles[0] });
  await settle(page);
  yield 'the opening';

  const links = page.locator('article [role="button"]:is(.action, [data-key^="figure:"])');
  for (const link of await links.all()) {
    await link.dispatchEvent('click');
    await settle(page);
    yield `"${(await link.textContent())!.trim().replace(/\s+/g, ' ')}"`;
  }
}

/** Stops at the view as it is, and then at each hop of each tab of the figure. */
export async function* hopsOf(page: Page) {
  yield 'as it comes';
  const tabs = page.locator('.deck [role="tab"]');
  const hops = page.locator('.deck [role="slider"]');
  // The tabs of a fault's aftermath are added once the fault has been shown.
  for (let index = 0; index < (await tabs.count()); index++) {
    const title = (await tabs.nth(index).textContent())!.trim();
    await tabs.nth(index).evaluate((tab: HTMLElement) => tab.click());
    await settle(page);
    const count = Number(await hops.getAttribute('aria-valuemax'));
    for (let hop = 1; hop <= count; hop++) {
      await hops.dispatchEvent('keydown', { key: hop === 1 ? 'Home' : 'ArrowRight' });
      await nextFrame(page);
      yield `${title}, hop ${hop}`;
    }
  }
}
