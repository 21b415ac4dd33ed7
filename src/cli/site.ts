import { cpSync, existsSync, readdirSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import sirv from 'sirv';
import { UsageError } from './exit-status';
import { throwFileError } from './files';
import { builtSite } from './installation';

const DEFAULT_PORT = 8386;
const LAST_PORT = 0xffff;
/** Only this computer can reach the server, unless --host says otherwise. */
const DEFAULT_HOST = '127.0.0.1';

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`Give a number from 0 to ${LAST_PORT}.`);
}

function serve({ port, host }: { port: number; host: string }): Promise<void> {
  const files = sirv(builtSite(), { etag: true });
  const server = createServer((request, response) => {
    // Pages link to one another by relative paths, which need the final slash.
    const [, page, query = ''] = /^((?:\/[\w-]+)+)(\?.*)?$/.exec(request.url ?? '') ?? [];
    if (page) response.writeHead(301, { location: `${page}/${query}` }).end();
    else files(request, response);
  });
  return new Promise((_, reject) => {
    server.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const inUse = `cannot serve on port ${port} of ${host}: it is in use. Choose another with --port`;
      const otherFailure = `cannot serve on port ${port} of ${host}: ${message}`;
      reject(new UsageError(code === 'EADDRINUSE' ? inUse : otherFailure));
    });
    server.listen(port, host, () => {
      const address = `http://${host}:${(server.address() as AddressInfo).port}/`;
      console.log(`Ringside is at ${address} until you press Ctrl+C.`);
    });
  });
}

/** An earlier copy of the site may be written over. Anybody else's files may not. */
function mayReceiveSite(folder: string): boolean {
  if (!existsSync(folder)) return true;
  if (!statSync(folder).isDirectory()) return false;
  const isEmpty = readdirSync(folder).every((name) => name.startsWith('.'));
  return isEmpty || existsSync(join(folder, 'reference', 'rules', 'index.html'));
}

function writeSite(folder: string): void {
  const site = builtSite();
  if (!mayReceiveSite(folder)) {
    throw new UsageError(`${folder} holds something else. Name a new or empty folder`);
  }
  try {
    cpSync(site, folder, { recursive: true });
  } catch (error) {
    throwFileError('write', folder, error);
  }
  console.log(`The site is in ${folder}. Any static host can serve it, under any path.`);
}

export function addSiteCommands(cli: Command): void {
  cli
    .command('serve')
    .description('serve the site from this computer')
    .option('--port <number>', 'the port, or 0 for any free one', portNumber, DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on', DEFAULT_HOST)
    .action(serve);
  cli
    .command('site')
    .description('write the site to a folder, for any static host')
    .argument('<dir>')
    .action(writeSite);
}
