/** Serves the built site below a path prefix, so that every test also shows it works under one. */
import { createServer } from 'node:http';
import sirv from 'sirv';

const { port, pathname: prefix } = new URL(process.argv[2]);
const site = sirv('build', { dev: true });

createServer((request, response) => {
  if (!request.url?.startsWith(prefix)) return void response.writeHead(404).end();
  request.url = request.url.slice(prefix.length - 1);
  site(request, response);
}).listen(Number(port), '127.0.0.1');
