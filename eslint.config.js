import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Lowest first. A layer imports only from those before it. */
const LAYERS = ['base', 'x86', 'assembler', 'cpu', 'pc', 'debugger', 'diagnosis', 'exercise', 'ui'];
const MACHINE_LAYERS = ['cpu', 'pc'];
const OUTSIDE_LIB = ['routes', 'cli', 'markdown', 'packaging'];
/** The folders of cpu/, lowest first. At run time a folder imports only from its own row and earlier ones. */
const CPU_FOLDERS = [
  ['state'],
  ['rules'],
  ['memory'],
  ['segments', 'transfers', 'interrupts', 'tasks', 'system'],
  ['instructions'],
  ['fast-path'],
];
/** Two modules change nothing, and so are open to one earlier folder each. */
const OPEN_TO = { rules: 'memory/page-walk', memory: 'fast-path/direct-access' };
const DOM_GLOBALS = ['window', 'document', 'navigator', 'location', 'localStorage', 'indexedDB'];

const PROSE = 'TemplateLiteral:has(> TemplateElement[value.raw=/[a-zA-Z]{2} | [a-z]{2}/])';
const CHOICE = ':matches(ConditionalExpression, LogicalExpression)';
const WORDS =
  ':matches(Literal[value=/[a-z]/], TemplateLiteral:has(> TemplateElement[value.raw=/[a-z]{2}/]))';
/** The usual ways to build a sentence from pieces, which cannot be translated. */
const GLUED_SENTENCES = [
  `${PROSE} > ${CHOICE} > ${WORDS}:not(.test)`,
  'BinaryExpression[operator="+"] > Literal[value=/^ [a-z]{2}|[a-z]{2} $/]',
  'CallExpression[callee.name="capitalised"]',
].map((selector) => ({
  selector,
  message: 'Write each message as whole sentences with named values: see docs/architecture.md.',
}));

function layerRules(layer) {
  const barred = [...LAYERS.slice(LAYERS.indexOf(layer) + 1), ...OUTSIDE_LIB];
  if (MACHINE_LAYERS.includes(layer)) barred.push('assembler');
  const patterns = [
    {
      regex: `^((\\.\\./)+|\\$lib/)(${barred.join('|')})/`,
      message: `${layer}/ may not import from that layer: see docs/architecture.md.`,
    },
  ];
  const rules = { 'no-restricted-imports': ['error', { patterns }] };
  if (layer !== 'ui') {
    patterns.push({
      regex: '^(svelte|d3|node:|\\$app/|\\$lib/)',
      message: 'This layer runs in the browser and under Node alike.',
    });
    rules['no-restricted-globals'] = ['error', ...DOM_GLOBALS, 'process', 'Buffer'];
  }
  return { files: [`src/lib/${layer}/**`], rules };
}

function cpuFolderRules(folders, row) {
  const later = [...CPU_FOLDERS.slice(row + 1).flat(), 'cpu', 'run', 'inspect'].join('|');
  return folders.map((folder) => {
    const exception = OPEN_TO[folder] ? `(?!${OPEN_TO[folder]}$)` : '';
    const pattern = {
      regex: `^(\\.\\./)+${exception}(${later})(/|$)`,
      allowTypeImports: true,
      message: `cpu/${folder}/ may not import from there: see docs/architecture.md.`,
    };
    return {
      files: [`src/lib/cpu/${folder}/**`],
      rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [pattern] }] },
    };
  });
}

export default defineConfig(
  { ignores: ['.svelte-kit/', 'build/', 'dist/', 'test-results/'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      // The prerenderer and the browser tests follow every link.
      'svelte/no-navigation-without-resolve': 'off',
    },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['src/**/*.ts', 'src/**/*.svelte'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**/*.ts', 'src/**/*.svelte'],
    plugins: { 'import-x': importX },
    // A component that a module imports is parsed with that module's options.
    languageOptions: { parserOptions: { parser: ts.parser } },
    settings: {
      'import-x/extensions': ['.ts', '.svelte'],
      'import-x/parsers': {
        '@typescript-eslint/parser': ['.ts'],
        'svelte-eslint-parser': ['.svelte'],
      },
      'import-x/resolver-next': [
        createNodeResolver({
          extensions: ['.ts'],
          alias: { $lib: [`${import.meta.dirname}/src/lib`] },
        }),
      ],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      // `import { type A }` stays an import at run time, which the rule above would miss.
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  {
    files: ['src/**/*.ts', 'src/**/*.svelte'],
    ignores: ['src/lib/diagnosis/**'],
    rules: { 'no-restricted-syntax': ['error', ...GLUED_SENTENCES] },
  },
  LAYERS.map(layerRules),
  CPU_FOLDERS.flatMap(cpuFolderRules),
);
