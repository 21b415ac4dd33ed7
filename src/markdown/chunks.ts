import type { Plugin } from 'vite';

/**
 * The chunks of a lesson's script, which the bundler would otherwise cut into sixty files. A chunk
 * takes the modules that its patterns match and all that those import, except what an earlier chunk
 * has taken. Each pattern names one thing, so that the build can tell when that thing has moved.
 */
const CHUNKS: Record<string, RegExp[]> = {
  site: [
    /\/node_modules\/svelte\//,
    /\/node_modules\/@sveltejs\/kit\//,
    /vite\/preload-helper/,
    /\/routes\/\+layout\./,
    /\/routes\/\+error\./,
    /\/ui\/shell\/CodeText\.svelte$/,
    /\/ui\/shell\/PageHead\.svelte$/,
    /\/ui\/course\/ProgressWarning\.svelte$/,
  ],
  formats: [
    /\/x86\/formats\.ts$/,
    /\/ui\/figures\/BitFields\.svelte$/,
    /\/ui\/reference\/pages\.ts$/,
  ],
  emulator: [/\/debugger\/session\.ts$/],
  debugger: [/\/ui\/debugger\/Debugger\.svelte$/, /\/ui\/debugger\/debugger-view\.svelte\.ts$/],
  lesson: [/\/ui\/lesson\/[^/]+$/, /\/ui\/quiz\/Quiz\.svelte$/, /\/routes\/course\/\[chapter\]/],
};

/** Svelte's support for custom elements. The site has none, but the bundler cannot tell it is unused. */
const CUSTOM_ELEMENTS = /\/svelte\/src\/internal\/client\/dom\/elements\/custom-element\.js$/;

/** Makes V8 compile a whole script during its download, and not each function at its first call. */
const COMPILE_AT_ONCE = '//# allFunctionsCalledOnLoad';

/** SvelteKit's script with the root component and the routes, which every page runs. */
const ROOT_COMPONENT = 'entry/app';

const matches = (pattern: RegExp, id: string): boolean => pattern.test(id.replaceAll('\\', '/'));

/** Throws if a pattern matches none of the modules, as happens after a file is renamed. */
export function checkChunkPatterns(chunks: Record<string, RegExp[]>, moduleIds: string[]): void {
  const problems = Object.entries(chunks).flatMap(([name, patterns]) =>
    patterns
      .filter((pattern) => !moduleIds.some((id) => matches(pattern, id)))
      .map((pattern) => `The pattern ${pattern} of the chunk "${name}" matches no module.`),
  );
  if (problems.length > 0)
    throw new Error([...problems, 'Correct the list in src/markdown/chunks.ts.'].join('\n'));
}

/** Gathers what every lesson needs into a few scripts. */
export function chunks(): Plugin {
  const groups = Object.entries(CHUNKS).map(([name, patterns], index, all) => ({
    name,
    test: (id: string) => patterns.some((pattern) => matches(pattern, id)),
    priority: all.length - index,
  }));
  return {
    name: 'ringside-chunks',
    applyToEnvironment: ({ name }) => name === 'client',
    config: (_, { isSsrBuild }) =>
      isSsrBuild ? {} : { build: { rollupOptions: { output: { codeSplitting: { groups } } } } },
    transform: { filter: { id: CUSTOM_ELEMENTS }, handler: () => ({ moduleSideEffects: false }) },
    generateBundle: {
      // V8 reads the comment only on the first line, and Vite puts a line of its own above a banner.
      order: 'post',
      handler(_, bundle) {
        checkChunkPatterns(CHUNKS, [...this.getModuleIds()]);
        for (const file of Object.values(bundle)) {
          if (file.type !== 'chunk') continue;
          const isLessonText = file.facadeModuleId?.endsWith('.md');
          if (file.name in CHUNKS || file.name === ROOT_COMPONENT || isLessonText)
            file.code = `${COMPILE_AT_ONCE}\n${file.code}`;
        }
      },
    },
  };
}
