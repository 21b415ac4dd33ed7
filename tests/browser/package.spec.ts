/** The package as a user gets it: packed, and unpacked outside the checkout with nothing beside it. */
import { execSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import { buildSync } from 'esbuild';

/** Each `js` block of the library's page, with the `text` block that states its output. */
const LIBRARY_PAGE = readFileSync('docs/library.md', 'utf8');
const EXAMPLES = [...LIBRARY_PAGE.matchAll(/^```js\n([^]*?)^```\n\n```text\n([^]*?)^```$/gm)].map(
  ([, code, output], index) => ({ name: `example-${index + 1}`, code, output }),
);

let folder: string;
const node = (...words: string[]) =>
  spawnSync(process.execPath, words, {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  });

// One worker takes all of these tests, so that the package is packed once.
test.describe.configure({ mode: 'default' });

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'ringside-package-'));
  execSync(`npm pack --silent --ignore-scripts --pack-destination "${folder}"`);
  mkdirSync(join(folder, 'node_modules', 'ringside'), { recursive: true });
  execSync('tar xzf ringside-*.tgz --strip-components=1 -C node_modules/ringside', { cwd: folder });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const { name, code } of EXAMPLES)
    for (const extension of ['js', 'ts']) writeFileSync(join(folder, `${name}.${extension}`), code);
});

test.afterAll(() => rmSync(folder, { recursive: true }));

test('the packed command checks a built-in lab, writes the site and serves it', async ({
  page,
}) => {
  const bin = join(folder, 'node_modules', 'ringside', 'dist', 'ringside.cjs');
  const ringside = (...words: string[]) => node(bin, ...words);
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
  }
});

test('each example of the library prints in Node what its page says', () => {
  expect(EXAMPLES).toHaveLength(LIBRARY_PAGE.match(/^```js$/gm)!.length);
  for (const { name, output } of EXAMPLES)
    expect(node(`${name}.js`), name).toMatchObject({ stdout: output, stderr: '' });
});

test('the library can be required, and exports eight values', () => {
  const script = "Object.keys(require('ringside')).join(' ')";
  expect(node('--input-type=commonjs', '--print', script).stdout).toBe(
    'Machine Session assemble assembleText decodeSource diagnose lastWriter valueHistory\n',
  );
});

for (const [module, moduleResolution] of [
  ['nodenext', 'nodenext'],
  ['esnext', 'bundler'],
]) {
  test(`the examples pass a strict type check with ${moduleResolution} resolution`, () => {
    // With no types of Node or the DOM, and with the package's own declarations checked too.
    const compilerOptions = { module, moduleResolution, strict: true, lib: ['es2022'], types: [] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    writeFileSync(
      join(folder, 'misuse.ts'),
      `import { Session } from 'ringside';
      declare global { const console: { log(...values: unknown[]): void } }
      // @ts-expect-error If the types were lost, this would be allowed.
      new Session('ret');`,
    );
    const tsc = node(resolve('node_modules/typescript/bin/tsc'), '--noEmit');
    expect(tsc).toMatchObject({ stdout: '', status: 0 });
  });
}

test('the examples print the same when they are bundled for a browser @long', async ({ page }) => {
  const { outputFiles } = buildSync({
    stdin: {
      contents: EXAMPLES.map(({ name }) => `import './${name}.js';`).join(''),
      resolveDir: folder,
    },
    bundle: true,
    minify: true,
    platform: 'browser',
    write: false,
  });
  let printed = '';
  page.on('console', (message) => (printed += `${message.text()}\n`));
  await page.addScriptTag({ content: outputFiles[0].text });
  await expect.poll(() => printed).toBe(EXAMPLES.map(({ output }) => output).join(''));
});
