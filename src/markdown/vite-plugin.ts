import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tsImport } from 'tsx/esm/api';
import { normalizePath, type Plugin } from 'vite';

type Modules = typeof import('./modules');
const VIRTUAL = /^virtual:(course|lessons|glossary|rules|labs|lab\/[\w-]+)$/;
const RESOLVED = '\0';

/** Makes Svelte components of the Markdown in content/, and the modules named `virtual:…`. */
export function content(): Plugin {
  const root = normalizePath(resolve('content'));
  const inContent = (file: string): boolean => normalizePath(file).startsWith(`${root}/`);
  // This is loaded late. With a static import, Vite would bundle the emulator into its config.
  let loading: Promise<Modules> | undefined;
  const modules = (): Promise<Modules> =>
    (loading ??= tsImport(pathToFileURL('src/markdown/modules.ts').href, import.meta.url));

  return {
    name: 'ringside-content',
    enforce: 'pre',
    config: () => ({ server: { fs: { allow: [root] } } }),
    resolveId: (id) => (VIRTUAL.test(id) ? RESOLVED + id : undefined),

    async load(id) {
      const name = id.replace(RESOLVED, '');
      if (VIRTUAL.test(name)) {
        const [module, argument] = name.split('/');
        return (await modules()).VIRTUAL_MODULES[module](argument);
      }
      if (!inContent(id) || !id.endsWith('.md')) return undefined;
      const { code, dependencies } = await (await modules()).pageModule(id);
      for (const file of dependencies) this.addWatchFile(file);
      return { code, map: { mappings: '' } };
    },

    configureServer(server) {
      server.watcher.add(root).on('all', (_event, file) => {
        if (!inContent(file)) return;
        for (const { moduleGraph } of Object.values(server.environments)) {
          for (const [id, module] of moduleGraph.idToModuleMap) {
            const isContent = inContent(id) || VIRTUAL.test(id.replace(RESOLVED, ''));
            if (isContent) moduleGraph.invalidateModule(module);
          }
        }
        server.ws.send({ type: 'full-reload' });
      });
    },
  };
}
