// Compiles the AssemblyScript kernels to WebAssembly. That takes seconds, so it is skipped while their sources are unchanged.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const cache = path.join(root, 'node_modules/.cache/vedic');
const SOURCES = /\/assembly\/.*\.ts$|\/(constants|faults|piece-layout)\.ts$/;

const OPTIONS = [
  ...['--optimizeLevel', '3', '--shrinkLevel', '0', '--noAssert', '--enable', 'simd'],
  // No object is managed, so this brings in the allocator alone.
  ...['--runtime', 'minimal', '--use', 'abort='],
  // 8 MiB. V8 counts even untouched memory against its heap, and collects garbage early if there is much.
  ...['--initialMemory', '128'],
];

export async function compileKernel(entry, target) {
  const packages = path.join(root, 'packages');
  const sources = fs.readdirSync(packages, { recursive: true }).map((name) => path.join(packages, name));
  const hash = createHash('sha256')
    .update(OPTIONS.join(' '))
    .update(fs.readFileSync(path.join(root, entry)));
  for (const file of sources.filter((name) => SOURCES.test(name.replaceAll(path.sep, '/'))).sort())
    hash.update(fs.readFileSync(file));
  const cached = path.join(cache, `${hash.digest('hex').slice(0, 16)}.wasm`);
  if (!fs.existsSync(cached)) {
    const asc = await import('assemblyscript/asc');
    const pending = `${cached}.${process.pid}.wasm`;
    const { error } = await asc.main([entry, '--baseDir', root, '--outFile', pending, ...OPTIONS], {
      stderr: process.stderr,
    });
    if (error) throw error;
    fs.renameSync(pending, cached);
  }
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.copyFileSync(cached, target);
}
