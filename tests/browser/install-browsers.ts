/** Gets the browsers that the tests need and this machine lacks, or says what is missing. */
import { spawnSync } from 'node:child_process';
import { findChromium, findFirefox } from './find-browser';

function succeeds(command: string) {
  return spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;
}

function installFromDebian(name: string) {
  if (process.platform !== 'linux') return;
  const aptGet = `${process.getuid?.() === 0 ? '' : 'sudo -n '}apt-get -qq`;
  if (succeeds(`${aptGet} update`)) succeeds(`${aptGet} install -y ${name}`);
}

if (!findChromium()) installFromDebian('chromium');
if (!findChromium()) succeeds('npx playwright install chromium');
if (!findChromium()) {
  console.error(
    'The browser tests need Chromium or Chrome, and none could be found or installed.\n' +
      'Install one, or set CHROMIUM_PATH to its program file.',
  );
  process.exit(1);
}

if (!findFirefox()) installFromDebian('firefox-esr');
if (!findFirefox()) {
  console.error(
    'Firefox could not be found or installed, so the tests marked @firefox run in Chromium only.\n' +
      'Install it, or set FIREFOX_PATH to its program file.',
  );
  if (process.env.CI) process.exit(1);
}
