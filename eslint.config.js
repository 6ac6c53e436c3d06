import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import importX from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const MAY_IMPORT = {
  common: [],
  // An index that is being updated is one of the sources of a build.
  worker: ['common', 'segment'],
  merger: ['common'],
  wiki: ['common'],
  coordinator: ['common', 'wiki', 'segment'],
  segment: ['common'],
  markup: ['common'],
  query: ['common', 'segment', 'markup'],
  web: ['query'],
  cli: ['coordinator', 'query', 'web'],
};

function importRule(files, allowed) {
  const others = Object.keys(MAY_IMPORT).filter((name) => !allowed.includes(name));
  const forbidden = `^@vedic\\u002F(${others.join('|')})|\\.\\.\\u002F(${others.join('|')})\\u002F(src|assembly)`;
  const message = `This package may import only: ${allowed.join(', ') || 'nothing'}. See docs/architecture.md.`;
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: forbidden, message }] }],
      'no-restricted-syntax': ['error', { selector: `ImportExpression[source.value=/${forbidden}/]`, message }],
    },
  };
}

export default tseslint.config(
  { ignores: ['dist/', 'demo-index/', 'bench-results/', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['packages/**/*.{ts,tsx}', 'scripts/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx', '.js'],
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true, includeTypes: true }] },
  },
  // AssemblyScript has 64-bit integers, and a method must take every parameter of the one that it overrides.
  {
    files: ['**/assembly/**/*.ts'],
    rules: {
      'no-loss-of-precision': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  Object.entries(MAY_IMPORT).map(([name, allowed]) => importRule([`packages/${name}/**`], allowed)),
  // The coordinator knows the worker and the merger only as task entry points.
  importRule(['packages/coordinator/src/task-thread.ts'], ['common', 'worker', 'merger']),
);
