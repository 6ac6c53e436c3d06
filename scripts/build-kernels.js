// Compiles each package's kernel to WebAssembly, and writes the TypeScript side of its interface.
// With VEDIC_KERNELS=checked it also makes the checked builds, which the product then loads instead.
import fs from 'node:fs';
import path from 'node:path';
import { compileKernel } from './kernels/compile.js';

const root = path.resolve(import.meta.dirname, '..');

fs.mkdirSync(path.join(root, 'dist'), { recursive: true });
for (const name of ['worker', 'merger', 'segment']) {
  const entry = `packages/${name}/assembly/index.ts`;
  const { wasm, types } = await compileKernel(entry, false);
  fs.writeFileSync(path.join(root, `dist/${name}.wasm`), wasm);
  fs.writeFileSync(path.join(root, `packages/${name}/src/kernel.generated.ts`), types);
  if (process.env.VEDIC_KERNELS === 'checked')
    fs.writeFileSync(path.join(root, `dist/${name}.checked.wasm`), (await compileKernel(entry, true)).wasm);
}
