import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { expect, test } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { ASSIGNMENT, solutionFor } from '../exercise/classroom/class';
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

test('a SCORM package reports and resumes, on a server with no directory index', async ({
  page,
}) => {
  test.slow();
  await visit(page, 'instructors/assign/');
  await drop(page, 'Open an assignment', fileOf('week.json', JSON.stringify(ASSIGNMENT)));
  const files = unzipSync((await saved(button(page, 'Save the SCORM zip'))).buffer);
  const [, launch] = /scormtype="sco" href="([^"]+)"/.exec(strFromU8(files['imsmanifest.xml']))!;

  const server = createServer(({ url = '' }, response) => {
    const path = decodeURIComponent(url.split('?')[0]);
    const body = path === '/player.html' ? player(launch) : files[path.replace(PREFIX, '')];
    response
      .writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(path)] ?? 'text/plain' })
      .end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const enter = (suspend_data = '') => {
    const cmi = { core: { student_id: 'bkim', student_name: 'Kim, Bo' }, suspend_data };
    const { port } = server.address() as AddressInfo;
    return page.goto(
      `http://127.0.0.1:${port}/player.html?${encodeURIComponent(JSON.stringify(cmi))}`,
    );
  };
  const held = (field: string) => page.evaluate<string>(`API.renderCMIToJSONObject().cmi.${field}`);
  const frame = page.frameLocator('iframe');
  const errors = watchErrors(page);

  try {
    await enter();
    await frame.getByRole('button', { name: 'Scale AX' }).click();
    expect(await held('core.lesson_status')).toBe('incomplete');
    await typeInto(frame.getByRole('textbox', { name: 'Your program' }), solutionFor('bkim'));
    await frame.getByRole('button', { name: 'Check my program' }).click();
    await expect.poll(() => held('core.score.raw')).toBe('100');
    expect(await held('core.lesson_status')).toBe('passed');

    await frame.getByLabel('Your conclusions').fill('Typed just before leaving.');
    await page
      .locator('iframe')
      .evaluate((element: HTMLIFrameElement) => (element.src = 'about:blank'));
    await expect.poll(() => page.evaluate('API.isTerminated()')).toBe(true);
    expect(await held('core.exit')).toBe('suspend');
    const data = await held('suspend_data');
    expect(data.length).toBeLessThanOrEqual(4096);

    await page.evaluate(() => localStorage.clear());
    await enter(data);
    await expect(frame.getByText('8 of 8 points')).toBeVisible();
    await frame.getByRole('button', { name: 'Scale AX' }).click();
    await expect(frame.getByRole('textbox', { name: 'Your program' })).toContainText(
      'imul ax, FACTOR',
    );
    await expect(frame.getByLabel('Your conclusions')).toHaveValue('Typed just before leaving.');
    expect(errors).toEqual([]);
  } finally {
    server.closeAllConnections();
    server.close();
  }
});
