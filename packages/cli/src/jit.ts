let isSet = false;

/**
 * Has V8 wait longer before it optimises. A single question is answered before that would pay off, and in a build each
 * thread would compile its own JavaScript, on cores that the others need. Node's own modules load more slowly once a flag
 * has changed, so this comes after them. The flags are process-wide, so the library leaves them alone, and later
 * versions of V8 have others.
 */
export function optimiseLater(what: 'scripts' | 'scripts and kernels'): void {
  if (isSet || !process.versions.node.startsWith('20.')) return;
  isSet = true;
  const kernels = what === 'scripts' ? '' : ' --wasm-tiering-budget=30000000';
  process
    .getBuiltinModule('node:v8')
    .setFlagsFromString(`--interrupt-budget=1000000 --max-bytecode-size-for-early-opt=0${kernels}`);
}
