import { readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { expect, test, type Page } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { variantOf } from '../../src/lib/exercise/lab/variant';
import { ASSIGNMENT, SCALE, solutionFor } from '../exercise/classroom/class';
import { drop, fileOf, saved, typeInto, visit } from './classroom-page';
import { button, watchErrors } from './lesson-page';

const PREFIX = '/content/7/';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** A course page that holds scorm-again, starts it with what it was given, and frames the package. */
const player = (launch: string) => `<!doctype html><link rel="icon" href="data:,">
<script>${readFileSync('node_modules/scorm-again/dist/scorm12.min.js', 'utf8')}</script>
<script>
  API = new Scorm12API({ logLevel: 4 });
  API.loadFromJSON(JSON.parse(decodeURIComponent(location.search.slice(1))), 'cmi');
</script>
<iframe src="${PREFIX}${launch}" width="1300" height="850"></iframe>`;

let server: Server;

test.describe.configure({ mode: 'default' });

test.beforeAll(async ({ browser, baseURL }) => {
  test.slow();
  const page = await browser.newPage({ baseURL, serviceWorkers: 'block' });
  await visit(page, 'instructors/assign/');
  await drop(page, 'Open an assignment', fileOf('week.json', JSON.stringify(ASSIGNMENT)));
  const files = unzipSync((await saved(button(page, 'Save the SCORM zip'))).buffer);
  const [, launch] = /scormtype="sco" href="([^"]+)"/.exec(strFromU8(files['imsmanifest.xml']))!;
  await page.close();

  server = createServer(({ url = '' }, response) => {
    const path = decodeURIComponent(url.split('?')[0]);
    const body = path === '/player.html' ? player(launch) : files[path.replace(PREFIX, '')];
    response
      .writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(path)] ?? 'text/plain' })
      .end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
});

test.afterAll(() => {
  server.closeAllConnections();
  server.close();
});

/** A student's view of the course, and what the course holds of them. */
function courseIn(page: Page, student_id: string) {
  const frame = page.frameLocator('iframe');
  const held = (field: string) => page.evaluate<string>(`API.renderCMIToJSONObject().cmi.${field}`);
  const editor = frame.getByRole('textbox', { name: 'Your program' });
  const press = (name: string) => frame.getByRole('button', { name }).first().click();
  return {
    frame,
    held,
    editor,
    press,
    async enter(suspend_data = '', core = {}) {
      const cmi = { core: { student_id, student_name: 'Kim, Bo', ...core }, suspend_data };
      const { port } = server.address() as AddressInfo;
      const query = encodeURIComponent(JSON.stringify(cmi));
      await page.goto(`http://127.0.0.1:${port}/player.html?${query}`);
    },
    async check(source: string) {
      await typeInto(editor, source);
      await press('Check my program');
    },
    /** Gives the suspend data. */
    async leave() {
      await page
        .locator('iframe')
        .evaluate((element: HTMLIFrameElement) => (element.src = 'about:blank'));
      await expect.poll(() => page.evaluate('API.isTerminated()')).toBe(true);
      return held('suspend_data');
    },
    forget: () => page.evaluate(() => [localStorage.clear(), sessionStorage.clear()]),
  };
}

const statementFor = (student: string) => `by ${variantOf(SCALE, student).get('factor')}.`;

test('a SCORM package reports and resumes, on a server with no directory index', async ({
  page,
}) => {
  const { frame, held, editor, press, enter, check, leave, forget } = courseIn(page, 'bkim');
  const errors = watchErrors(page);
  await enter();
  await press('Scale AX');
  expect(await held('core.lesson_status')).toBe('incomplete');
  await check(solutionFor('bkim'));
  await expect.poll(() => held('core.score.raw')).toBe('100');
  expect(await held('core.lesson_status')).toBe('passed');

  await frame.getByLabel('Your conclusions').fill('Typed just before leaving.');
  const data = await leave();
  expect(await held('core.exit')).toBe('suspend');
  expect(data.length).toBeLessThanOrEqual(4096);

  await forget();
  await enter(data);
  await expect(frame.getByText('6 of 6 points')).toBeVisible();
  await press('Scale AX');
  await page.evaluate(() => history.back());
  await press('Scale AX');
  await page.reload();
  await expect(editor).toContainText('imul ax, FACTOR');
  await expect(frame.getByLabel('Your conclusions')).toHaveValue('Typed just before leaving.');
  expect(errors).toEqual([]);
});

test('a review changes nothing in the course, and a later visit lowers nothing', async ({
  page,
}) => {
  const { frame, held, editor, press, enter, check, leave } = courseIn(page, 'bkim');
  const recorded = { lesson_status: 'passed', score: { raw: '80' } };
  const result = async () => [await held('core.lesson_status'), await held('core.score.raw')];
  await enter('', { ...recorded, lesson_mode: 'review', credit: 'no-credit' });
  await expect(frame.getByRole('alert')).toContainText('for review');
  await press('Scale AX');
  await check(solutionFor('bkim'));
  await expect(frame.getByText('6 of 6 points')).toBeVisible();
  await check(solutionFor('bkim', 'cld'));
  await expect(frame.getByText('0 of 6 points')).toBeVisible();
  expect([await leave(), ...(await result())]).toEqual(['', 'passed', '80']);

  await enter('', recorded);
  await expect(frame.getByText('your best score, which is 80%')).toBeVisible();
  await press('Scale AX');
  await expect(editor).toContainText('cld');
  await leave();
  expect(await result()).toEqual(['passed', '80']);
});

test('a username leads to the roster id, or the student is asked for it once', async ({ page }) => {
  const ann = courseIn(page, 'ann');
  await ann.enter();
  await expect(ann.frame.getByText('alee · number 1')).toBeVisible();

  const { frame, press, enter, leave, forget } = courseIn(page, 'p.ivanov');
  await enter();
  await frame.getByLabel('Your id').fill('00417');
  await press('Start');
  const data = await leave();
  await forget();
  await enter(data);
  await expect(frame.getByText('00417 · number 3')).toBeVisible();
  await press('Scale AX');
  await expect(frame.getByText(statementFor('00417'))).toBeVisible();
});

test('work that release 0.1 kept under a username keeps its variant', async ({ page }) => {
  const { frame, editor, press, enter } = courseIn(page, 'ann');
  await enter(
    readFileSync('tests/exercise/classroom/fixtures/suspend-data-username-1.txt', 'utf8').trim(),
  );
  await press('Scale AX');
  await expect(frame.getByText(statementFor('ann'))).toBeVisible();
  await expect(editor).toContainText('imul ax, FACTOR');
});

test('work from another computer follows on, and work done in both places is kept @long', async ({
  page,
}) => {
  const { frame, editor, press, enter, leave, forget } = courseIn(page, 'bkim');
  const workAs = async (data: string, source: string, core = {}) => {
    await enter(data, core);
    await press('Scale AX');
    await typeInto(editor, source);
    return leave();
  };
  const storage = () => page.evaluate(() => ({ ...localStorage }));
  const returnTo = async (stored: object, data: string) => {
    await forget();
    await page.evaluate((all) => void Object.assign(localStorage, all), stored);
    await enter(data);
    await press('Scale AX');
    await expect(editor).toHaveText('; in the lab');
  };
  const first = await workAs('', '; at home');
  const home = await storage();
  await workAs(first, '; never sent', { credit: 'no-credit' });
  const homeWithMore = await storage();
  await forget();
  const second = await workAs(first, '; in the lab');

  await returnTo(home, second);
  await expect(frame.getByRole('alert')).toHaveCount(0);
  await leave();
  await returnTo(homeWithMore, second);
  await press('Switch to the other version');
  await expect(editor).toHaveText('; never sent');
});
