// Bundles what a command or a build waits for, in the form that launcher.cjs runs. Node.js starts such scripts sooner
// than modules, and can keep their compiled code. What only some commands need is split off, and loaded when they ask.
import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';
import { build, transform } from 'esbuild';

const ENTRY_POINTS = {
  vedic: 'packages/cli/src/main.ts',
  'task-thread': 'packages/coordinator/src/task-thread.ts',
  'decoder-thread': 'packages/worker/src/input/decoder-thread.ts',
};

/** esbuild would copy every member of these, once for each file that imports them. Import them by their default. */
const BUILT_INS_UNCOPIED = {
  name: 'built-ins-uncopied',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(fs|os|path|zlib)$/ }, ({ path: name }) => ({ path: name, namespace: 'built-in' }));
    onLoad({ filter: /./, namespace: 'built-in' }, ({ path: name }) => ({
      contents: `export default /* @__PURE__ */ process.getBuiltinModule('${name}');`,
    }));
  },
};

/** With every function in it, and not only those that have run. */
function codeCacheOf(source, filename) {
  v8.setFlagsFromString('--no-lazy');
  const script = new vm.Script(source, { filename });
  // V8 refuses a cache that was made under other flags than those in force.
  v8.setFlagsFromString('--lazy');
  return script.createCachedData();
}

async function writeScript({ path: file, text }) {
  const { code } = await transform(text, {
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { 'dynamic-import': false },
    sourcefile: 'module.mjs',
  });
  const source = `(function (module, require, __dirname, launcherUrl) {'use strict';\n${code}})`;
  fs.writeFileSync(file, source);
  const cache = `${file}.${process.version}-${process.platform}-${process.arch}.cache`;
  fs.writeFileSync(cache, codeCacheOf(source, path.basename(file)));
}

/** Returns esbuild's results. Each entry point is split alone, so that it loads nothing for another's sake. */
export async function buildScripts(settings) {
  const outdir = path.join(settings.outdir, 'scripts');
  // V8 checks only the length of a cache's source, so none of an earlier build may stay.
  fs.rmSync(outdir, { recursive: true, force: true });
  fs.mkdirSync(outdir, { recursive: true });
  const buildOne = async ([name, entryPoint]) => {
    const result = await build({
      ...settings,
      entryPoints: { [name]: entryPoint },
      outdir,
      format: 'esm',
      splitting: true,
      write: false,
      define: { 'import.meta.url': 'launcherUrl' },
      plugins: [BUILT_INS_UNCOPIED],
    });
    await Promise.all(result.outputFiles.map(writeScript));
    fs.copyFileSync(path.join(import.meta.dirname, 'launcher.cjs'), path.join(settings.outdir, `${name}.cjs`));
    return result;
  };
  return Promise.all(Object.entries(ENTRY_POINTS).map(buildOne));
}
