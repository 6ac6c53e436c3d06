import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import manifest from '../../package.json';
import { ROOT } from './options.js';

const bundles = new Map<string, string>();

/** The command that runs a program of probes/. It is bundled, so that no TypeScript loader is measured with it. */
export function probe(name: 'fts5-build' | 'unpack' | 'vedic-latency'): string[] {
  if (!bundles.has(name)) {
    // Under node_modules, from where it finds the native modules.
    const outfile = path.join(ROOT, 'node_modules/.cache/vedic-bench', `${name}.mjs`);
    buildSync({
      entryPoints: [path.join(import.meta.dirname, 'probes', `${name}.ts`)],
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'node',
      // So that it finds the kernels and threads in dist/.
      define: { 'import.meta.url': JSON.stringify(pathToFileURL(path.join(ROOT, 'dist/library.js'))) },
      external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
    });
    bundles.set(name, outfile);
  }
  return [process.execPath, bundles.get(name)!];
}
