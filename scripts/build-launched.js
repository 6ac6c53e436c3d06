// What every command or build waits for. Each file that Node.js loads costs milliseconds, and so does compiling, so each
// of these is one CommonJS file with its own copy of what it shares, compiled ahead for launcher.cjs.
import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';
import { build } from 'esbuild';

const ENTRY_POINTS = {
  vedic: 'packages/cli/src/main.ts',
  coordinator: 'packages/coordinator/src/index.ts',
  web: 'packages/web/src/index.ts',
  'task-thread': 'packages/coordinator/src/task-thread.ts',
  'decoder-thread': 'packages/worker/src/input/decoder-thread.ts',
};

const requiredAsTheyAre = {
  name: 'required-as-they-are',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^@vedic\/(coordinator|web)$/ }, ({ path: name }) => ({
      path: `./${path.basename(name)}.cjs`,
      external: true,
    }));
    // esbuild would copy each of their members, once for every file that imports them.
    onResolve({ filter: /^node:(fs|os|path|zlib)$/ }, ({ path: name }) => ({ path: name, namespace: 'built-in' }));
    onLoad({ filter: /./, namespace: 'built-in' }, ({ path: name }) => ({
      contents: `export default /* @__PURE__ */ process.getBuiltinModule('${name}');`,
    }));
  },
};

/** With every function in it, and not only those that have run. */
function compile(source, filename) {
  v8.setFlagsFromString('--no-lazy');
  const script = new vm.Script(source, { filename });
  // The flags are part of what a later process checks.
  v8.setFlagsFromString('--lazy');
  return script.createCachedData();
}

export async function buildLaunched(settings) {
  const result = await build({
    ...settings,
    entryPoints: ENTRY_POINTS,
    format: 'cjs',
    write: false,
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    plugins: [requiredAsTheyAre],
  });
  const launcher = fs.readFileSync(path.join(import.meta.dirname, 'launcher.cjs'));
  fs.mkdirSync(settings.outdir, { recursive: true });
  for (const { path: file, text } of result.outputFiles) {
    const stem = file.slice(0, -'.js'.length);
    const source = `(function (module, require, __filename) { 'use strict';
const bundleUrl = require('node:url').pathToFileURL(__filename).href;
${text}})`;
    fs.writeFileSync(`${stem}.bundle.cjs`, source);
    fs.writeFileSync(
      `${stem}.${process.version}-${process.platform}-${process.arch}.v8`,
      compile(source, `${path.basename(stem)}.bundle.cjs`),
    );
    fs.writeFileSync(`${stem}.cjs`, launcher, { mode: 0o755 });
  }
  return result;
}
