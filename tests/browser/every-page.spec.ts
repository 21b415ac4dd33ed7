import { existsSync, readFileSync } from 'node:fs';
import { expect, test, type Page } from '@playwright/test';
import { IS_FULL_RUN } from '../full-run';
import { axeFindings } from './accessibility';
import { watchErrors } from './lesson-page';

/** Pages share a browser context within a batch, which saves fetching and compiling the same script. */
const BATCHES = IS_FULL_RUN ? 8 : 4;
const files: string[] = existsSync('build/files.json')
  ? JSON.parse(readFileSync('build/files.json', 'utf8'))
  : [];
const pages = files
  .filter((file) => file.endsWith('index.html'))
  .map((file) => file.replace(/index\.html$/, ''));

/** Of a large set of pages that one component makes, such as the lessons, a quick run opens every fifth. */
function isChosen(path: string) {
  const kindOf = (page: string) => `${page.split('/')[0]} ${page.split('/').length}`;
  const alike = pages.filter((page) => kindOf(page) === kindOf(path));
  return IS_FULL_RUN || alike.length < 20 || alike.indexOf(path) % 5 === 0;
}

const chosen = pages.filter(isChosen);

function exists(link: string, baseURL: string) {
  if (!link.startsWith(baseURL)) return false;
  const { pathname, hash } = new URL(link);
  const file = decodeURIComponent(pathname.slice(new URL(baseURL).pathname.length)).replace(
    /(^|\/)$/,
    '$1index.html',
  );
  if (!files.includes(file)) return false;
  // A fragment such as `#program=…` carries data, and names no element.
  const id = /^#([\w-]+)$/.exec(hash)?.[1];
  return !id || readFileSync(`build/${file}`, 'utf8').includes(`id="${id}"`);
}

async function brokenLinks(page: Page, baseURL: string) {
  const links = await page.evaluate(() =>
    [...document.querySelectorAll('a[href]')].map(
      (link) => new URL(link.getAttribute('href')!, location.href).href,
    ),
  );
  return [...new Set(links)]
    .filter((link) => link.startsWith(new URL(baseURL).origin) && !exists(link, baseURL))
    .map((link) => `${page.url()}: broken link ${link}`);
}

async function problemsOf(page: Page, path: string, baseURL: string) {
  await page.setViewportSize({ width: 1440, height: 900 });
  await page.goto(path);
  // SvelteKit adds its announcer once the page is live.
  await page.locator('#svelte-announcer').waitFor({ state: 'attached' });
  await expect(page.locator('[data-figure]:not(:has(*))')).toHaveCount(0);
  const problems = await brokenLinks(page, baseURL);
  problems.push(...(await axeFindings(page)));
  await page.setViewportSize({ width: 360, height: 740 });
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await expect.soft
    .poll(width, { message: `${path} fits a phone`, timeout: 3000 })
    .toBeLessThanOrEqual(360);
  return problems;
}

test.use({ reducedMotion: 'reduce' });

for (let batch = 0; batch < BATCHES; batch++) {
  const colorScheme = batch % 2 ? 'dark' : 'light';
  test(`pages open with no error, broken link or axe finding: ${batch + 1} of ${BATCHES}, ${colorScheme}`, async ({
    page,
    baseURL,
  }) => {
    test.slow();
    expect(pages.length, 'Run npm run build first.').toBeGreaterThan(BATCHES);
    await page.emulateMedia({ colorScheme });
    const problems = watchErrors(page);
    for (const path of chosen.filter((_, index) => index % BATCHES === batch)) {
      problems.push(...(await problemsOf(page, path, baseURL!)));
    }
    expect(problems).toEqual([]);
  });
}
