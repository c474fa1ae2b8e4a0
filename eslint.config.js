import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The engine's folders from the bottom up. A folder imports only from its own rung and below. */
const LAYERS = [
  ['model'],
  ['kernels'],
  ['columns'],
  ['resources'],
  ['expressions'],
  ['formats', 'sql', 'operators', 'plan', 'backends', 'session', 'jobs'],
  ['workspace'],
];
const TESTS = ['**/*.test.{ts,tsx}', 'e2e/**', 'test/**'];

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const layerRules = LAYERS.map((folders, rung) => ({
  files: folders.map((folder) => `engine/${folder}/**/*.ts`),
  ignores: TESTS,
  rules: forbid(
    {
      regex: `^(\\.\\./)+(${[...LAYERS.slice(rung + 1).flat(), 'app', 'bin', 'server'].join('|')})/`,
      message: 'Imports point down only.',
    },
    { regex: '^(next|react|@)(/|$)', message: 'The engine knows nothing of the web app.' },
    ...(rung === 0 ? [{ regex: '^node:', message: 'The model also runs in the browser.' }] : []),
  ),
}));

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
  layerRules,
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
