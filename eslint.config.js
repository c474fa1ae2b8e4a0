import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layoutPlugin } from './scripts/lint-layers.js';
import { typesPlugin } from './scripts/lint-types.js';

/** Sub-folders from the bottom up. One imports only from those on a lower rung than its own. */
const LAYERS = {
  engine: [
    ['model'],
    ['kernels'],
    ['columns'],
    ['resources'],
    ['expressions'],
    ['plan'],
    ['sql'],
    ['formats'],
    ['operators'],
    ['backends'],
    ['session'],
    ['jobs'],
    ['workspace'],
  ],
  'engine/plan': [['logical'], ['statistics', 'unnest'], ['optimizer'], ['physical']],
  'engine/sql': [['parse'], ['bind']],
  'engine/backends': [['local', 'spark', 'hadoop']],
};
const TESTS = ['**/*.test.{ts,tsx}', 'e2e/**', 'test/**'];

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const NO_WEB_APP = {
  regex: '^(next|react|@)(/|$)',
  message: 'The engine knows nothing of the web app.',
};

const layerRules = [
  {
    files: ['engine/**/*.ts'],
    ignores: TESTS,
    plugins: { layout: layoutPlugin(import.meta.dirname, LAYERS) },
    rules: { 'layout/down': 'error', 'layout/acyclic': 'error', ...forbid(NO_WEB_APP) },
  },
  {
    files: ['engine/model/**/*.ts'],
    ignores: TESTS,
    rules: forbid(NO_WEB_APP, { regex: '^node:', message: 'The model also runs in the browser.' }),
  },
];

export default defineConfig(
  globalIgnores([
    'dist',
    '.next',
    'next-env.d.ts',
    'bench/.cache',
    'stagelight-data',
    '**/generated',
    '**/fixtures',
  ]),
  js.configs.recommended,
  typescript.configs.recommendedTypeChecked,
  {
    languageOptions: {
      globals: globals.node,
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: [...TESTS, '**/*.js', '**/*.mjs', '**/*.as.ts', 'engine/workspace/gallery/jobs/**'],
    extends: [typescript.configs.disableTypeChecked],
  },
  {
    // AssemblyScript decorates functions, which TypeScript's parser refuses.
    files: ['**/*.as.ts'],
    // Its 64-bit literals are exact.
    rules: { 'no-loss-of-precision': 'off' },
    processor: {
      preprocess: (text) => [text.replace(/^ *@\w+.*$/gm, '')],
      postprocess: (messages) => messages.flat(),
    },
  },
  { files: ['bin/stagelight.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layerRules,
  {
    files: ['engine/**/*.ts'],
    ignores: [...TESTS, '**/*.as.ts', 'engine/workspace/gallery/jobs/**'],
    plugins: { types: typesPlugin },
    rules: { 'types/same': 'error' },
  },
  {
    files: ['app/**', 'bin/**', 'components/**', 'server/**'],
    ignores: TESTS,
    rules: forbid({
      regex: '/engine/(?!index\\.ts$|model/)',
      message: 'engine/index.ts is the one way in; engine/model is safe for the browser.',
    }),
  },
  { files: ['app/**', 'components/**'], extends: [reactHooks.configs.flat.recommended] },
);
