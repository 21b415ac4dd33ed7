import type { Plugin } from 'vite';

/**
 * Left to itself, the bundler cuts a lesson's script into sixty files. Each of these takes the modules
 * that it names and all that they import, but for those that an earlier one has taken.
 */
const GROUPS: Record<string, RegExp[]> = {
  site: [
    /\/node_modules\/(svelte|@sveltejs\/kit)\/|vite\/preload-helper/,
    /\/routes\/\+(layout|error)\./,
    /\/ui\/(shell\/(CodeText|PageHead)|course\/ProgressWarning)\.svelte$/,
    /virtual:course$/,
  ],
  formats: [/\/x86\/formats\.ts$/, /\/ui\/(figures\/BitFields\.svelte|reference\/pages\.ts)$/],
  emulator: [/\/debugger\/session\.ts$/],
  debugger: [
    /\/ui\/debugger\/(Debugger\.svelte|debugger-view\.svelte\.ts)$/,
    /\/ui\/figures\/BitFieldsFigure\.svelte$/,
  ],
  lesson: [/\/ui\/(lesson\/[^/]+|quiz\/Quiz\.svelte)$/, /\/routes\/course\/\[chapter\]/],
};

/** V8 then compiles the whole script beside the download, and not each function as it is first called. */
const COMPILE_AT_ONCE = '//# allFunctionsCalledOnLoad';

/** Gathers what every lesson needs into a few scripts. */
export function chunks(): Plugin {
  const groups = Object.entries(GROUPS).map(([name, patterns], index, all) => ({
    name,
    test: (id: string) => patterns.some((pattern) => pattern.test(id.replaceAll('\\', '/'))),
    priority: all.length - index,
  }));
  return {
    name: 'ringside-chunks',
    applyToEnvironment: ({ name }) => name === 'client',
    config: (_, { isSsrBuild }) =>
      isSsrBuild ? {} : { build: { rollupOptions: { output: { codeSplitting: { groups } } } } },
    generateBundle: {
      // The comment counts only on the first line, and Vite puts a line of its own above a banner.
      order: 'post',
      handler(_, bundle) {
        for (const file of Object.values(bundle)) {
          if (
            file.type === 'chunk' &&
            (file.name in GROUPS || file.facadeModuleId?.endsWith('.md'))
          )
            file.code = `${COMPILE_AT_ONCE}\n${file.code}`;
        }
      },
    },
  };
}
