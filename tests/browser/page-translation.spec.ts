import { expect, test, type Page } from '@playwright/test';
import { WALK, watchErrors } from './lesson-page';
import { startTranslator, type Translator } from './translators';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

type Action = (page: Page) => Promise<unknown>;

const click =
  (role: 'button' | 'tab' | 'link', name: RegExp): Action =>
  (page) =>
    page.getByRole(role, { name }).first().click();
const press =
  (...keys: string[]): Action =>
  async (page) => {
    for (const key of keys) await page.keyboard.press(key);
  };

const STEPPING = [click('button', /Next hop/), press('n', 'n', 'n', 's'), press('b')];
const EVERYTHING = [
  ...STEPPING,
  click('tab', /Registers/),
  press(...'nnnnnnnnnn'),
  click('button', /^\W*Text\W*$/),
  press('x'),
  click('button', /^\W*Text\W*$/),
  click('button', /^Present$/),
  (page) => page.locator('dialog [data-figure] svg').waitFor(),
  press('ArrowRight', 'ArrowRight', 'ArrowDown', '2'),
  press('ArrowRight'),
  press('Escape'),
  click('button', /^\W*Run\W*$/),
  (page) => page.locator('main a[href*="course/paging/"]').last().click(),
  (page) => page.waitForURL((url) => !url.pathname.endsWith(WALK)),
  ...STEPPING,
];

/** The words of the page, in an order that a translation does not change. */
const wordsOf = (page: Page) =>
  page.evaluate(() => {
    // Of a table, only the current row counts, since how far it has scrolled depends on timing.
    const parts = 'p, li, h1, h2, button, .mono:not([role=grid]), [role=row][aria-current]';
    const blocks = [...document.querySelectorAll(`:is(main, dialog) :is(${parts})`)];
    const letters = (block) => [...block.textContent.replace(/[⟦⟧\s]/g, '')].sort().join('');
    return blocks.map(letters).sort();
  });

/** Translated texts that hold a value or were translated twice, and prose that was not translated. */
const mistranslations = (page: Page) =>
  page.evaluate(() => {
    const sent = document.body.textContent.match(/⟦[^⟧]*⟧/g) ?? [];
    const prose = [...document.querySelectorAll('h1, article p, [aria-live] p, p[aria-live]')];
    return [
      ...sent.filter((text) => /\d|\b(E[A-D]X|[C-GS]S|GDT|TLB|mov)\b|.⟦/.test(text)),
      ...prose
        .map((block) => block.textContent)
        .filter((text) => /[a-z]{3} [a-z]{3}/.test(text) && !text.includes('⟦')),
    ];
  });

/** Does the same on a translated page and on a plain one, and compares them after each action. */
async function compare(page: Page, plain: Page, actions: Action[]) {
  for (const action of [async () => {}, ...actions]) {
    await Promise.all([action(plain), action(page)]);
    await expect(async () => {
      await page.waitForFunction(() => window.translator.waiting === 0);
      expect(await wordsOf(page)).toEqual(await wordsOf(plain));
      expect(await mistranslations(page)).toEqual([]);
    }).toPass({ intervals: [50, 250], timeout: 20_000 });
  }
}

async function open(page: Page) {
  await page.goto(WALK);
  await page.locator('[data-figure] svg').first().waitFor();
}

async function checkLesson(page: Page, translator: Translator, actions: Action[]) {
  const plain = await page.context().newPage();
  const errors = watchErrors(page);
  await Promise.all([open(page), open(plain)]);
  await page.evaluate(startTranslator, translator);
  await compare(page, plain, actions);
  expect(errors).toEqual([]);
  return plain;
}

test('a lesson that Chrome translates goes on stepping, and “Show original” loses nothing @long', async ({
  page,
}) => {
  const plain = await checkLesson(page, 'chrome', STEPPING.slice(0, 1));
  await page.evaluate(() => window.translator.showOriginal());
  const texts = (of: Page) => of.locator('main p').allTextContents();
  await expect.poll(() => texts(page)).toEqual(await texts(plain));
});

for (const translator of ['chrome', 'firefox'] as const) {
  test(`panels, figures, a presentation and the next lesson stay right in a page that ${translator} translates @long`, async ({
    page,
  }) => {
    await checkLesson(page, translator, EVERYTHING);
  });
}

test('a page that is translated before its script runs still works @long', async ({ page }) => {
  const plain = await page.context().newPage();
  await open(plain);
  const errors = watchErrors(page);
  let letScriptRun;
  const isTranslated = new Promise((resolve) => (letScriptRun = resolve));
  await page.route(/\/entry\/|\/client\/entry\.js/, (route) =>
    isTranslated.then(() => route.continue()),
  );
  await page.goto(WALK, { waitUntil: 'domcontentloaded' });
  await page.evaluate(startTranslator, 'chrome');
  await expect(page.locator('h1 font font')).toBeVisible();
  letScriptRun();
  await compare(page, plain, STEPPING);
  expect(errors).toEqual([]);
});
