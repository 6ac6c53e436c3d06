// Rewrites a kernel so that each of its loads and stores first calls `checkAccess` of the checked heap.

const CHECK = '$packages/common/assembly/checked/heap/checkAccess';
/** The allocator works between the blocks, and the checker below them. */
const UNCHECKED = /^\$(~lib\/rt\/|packages\/common\/assembly\/checked\/)/;
const ACCESS = /\((?:[ifv]\d+\.(?:load|store)\w*(?: offset=\d+)?(?: align=\d+)?(?: \d+)?|memory\.copy|memory\.fill)$/gm;

function checkOf(address, size) {
  return `(call ${CHECK} ${address} ${size})`;
}

/** A function that checks and then runs one instruction, such as `i32.load8_u offset=4` or `v128.store64_lane 0`. */
function checkedTwin(name, instruction) {
  const [first, second, third] = [0, 1, 2].map((number) => `(local.get ${number})`);
  if (instruction.startsWith('memory.')) {
    const checks = checkOf(first, third) + (instruction === 'memory.copy' ? checkOf(second, third) : '');
    return `(func ${name} (param i32 i32 i32) ${checks} (${instruction} ${first} ${second} ${third}))`;
  }
  const [, type, action, bits = type.slice(1), lanes = 1] = /^(\w+)\.(load|store)(\d+)?(?:x(\d+))?/.exec(instruction);
  const offset = /offset=(\d+)/.exec(instruction)?.[1] ?? 0;
  const takesValue = action === 'store' || instruction.includes('_lane');
  const signature = `(param i32 ${takesValue ? type : ''}) ${action === 'load' ? `(result ${type})` : ''}`;
  const check = checkOf(`(i32.add ${first} (i32.const ${offset}))`, `(i32.const ${(bits * lanes) / 8})`);
  return `(func ${name} ${signature} ${check} (${instruction} ${first} ${takesValue ? second : ''}))`;
}

export async function checkEveryAccess(wasm) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, MutableGlobals, NontrappingFPToInt } = binaryen.Features;
  const twins = new Map();
  const callTwin = (found) => {
    if (!twins.has(found)) twins.set(found, `$checked${twins.size}`);
    return `(call ${twins.get(found)}`;
  };
  const parts = binaryen
    .readBinary(wasm)
    .emitText()
    .split(/(?<=^ \(func )/m)
    .map((part) => (UNCHECKED.test(part) ? part : part.replace(ACCESS, callTwin)));
  const added = [...twins].map(([found, name]) => checkedTwin(name, found.slice(1)));
  const module = binaryen.parseText(parts.join('').replace(/\)\s*$/, () => `${added.join('\n')})`));
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | MutableGlobals | NontrappingFPToInt);
  if (!module.validate()) throw new Error('The checked kernel is not valid WebAssembly.');
  // Keeps the functions' names, so that a fault's stack trace says where it is.
  binaryen.setDebugInfo(true);
  return module.emitBinary();
}
