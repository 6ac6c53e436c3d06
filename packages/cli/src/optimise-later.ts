let isSet = false;

/**
 * Has the V8 of Node.js 20 wait longer before it optimises. Each thread of a build would compile its own JavaScript, on
 * cores that the others need, for a twentieth of a small build. Later versions wait long enough by themselves.
 *
 * Call it once the threads have started, since V8 refuses all cached code after a flag has changed. The flags hold for
 * the whole process, so the library leaves them alone.
 */
export function optimiseLater(): void {
  if (isSet || !process.versions.node.startsWith('20.')) return;
  isSet = true;
  process
    .getBuiltinModule('node:v8')
    .setFlagsFromString('--interrupt-budget=1000000 --max-bytecode-size-for-early-opt=0');
}
