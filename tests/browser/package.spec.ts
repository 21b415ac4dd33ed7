/** The package as a user gets it: packed, and unpacked outside the checkout with nothing beside it. */
import { execSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from '@playwright/test';

test('the packed command checks a built-in lab, writes the site and serves it', async ({
  page,
}) => {
  const folder = mkdtempSync(join(tmpdir(), 'ringside-package-'));
  execSync(`npm pack --silent --ignore-scripts --pack-destination "${folder}"`);
  execSync('tar xzf ringside-*.tgz', { cwd: folder });
  const bin = join(folder, 'package', 'dist', 'ringside.cjs');
  const ringside = (...words: string[]) =>
    spawnSync(process.execPath, [bin, ...words], { cwd: folder, encoding: 'utf8' });
  const server = spawn(process.execPath, [bin, 'serve', '--port', '0'], { cwd: folder });
  try {
    const [greeting] = await once(server.stdout, 'data');
    const solution = resolve('content/labs/17-call-gate-service/solution.asm');
    expect(ringside('check', 'call-gate-service', solution).status).toBe(0);
    expect(ringside('run', solution).status).toBe(0);

    expect([ringside('site', 'public').status, ringside('site', 'public').status]).toEqual([0, 0]);
    expect(existsSync(join(folder, 'public', 'course', 'index.html'))).toBe(true);
    mkdirSync(join(folder, 'mine'));
    writeFileSync(join(folder, 'mine', 'index.html'), '');
    expect(ringside('site', 'mine')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('mine holds something else'),
    });

    const address = new URL(/http\S+/.exec(String(greeting))![0]);
    expect(ringside('serve', '--port', address.port).stderr).toContain('it is in use');
    await page.goto(`${address}course/privilege/call-gates`);
    await expect(page.getByRole('button', { name: 'Next hop' })).toBeVisible();
  } finally {
    server.kill();
    rmSync(folder, { recursive: true });
  }
});
