// Writes the TypeScript side of a kernel's interface from what the compiler knows, so that the two cannot drift apart.

/** The `DataView` accessor of each type. Anything else is a 32-bit address. */
const ACCESSORS = {
  ...{ i8: 'Int8', u8: 'Uint8', bool: 'Uint8', i16: 'Int16', u16: 'Uint16', i32: 'Int32', u32: 'Uint32' },
  ...{ i64: 'BigInt64', u64: 'BigUint64', f32: 'Float32', f64: 'Float64' },
};
/** `Kernel` reads these without being told their layout. */
const LISTS = ['ByteList', 'IntList'];

class InterfaceWriter {
  /** By name: the classes that cross the boundary. */
  classes = new Map();

  /** `isToHost` says which way the value goes. A boolean may enter a kernel as it is, but comes out as a number. */
  typeOf(type, isToHost) {
    const target = type.getClass();
    if (target) {
      this.classes.set(target.prototype.name, target);
      return `Pointer<'${target.prototype.name}'>${type.isNullableReference ? ' | 0' : ''}`;
    }
    const special = { void: 'void', bool: isToHost ? '0 | 1' : 'boolean', i64: 'bigint', u64: 'bigint', usize: 'Address' };
    return special[type.toString()] ?? 'number';
  }

  signatureOf(name, instance, isHosts) {
    const { parameterTypes, returnType } = instance.signature;
    const parameters = parameterTypes.map((type, i) => `${instance.getParameterName(i)}: ${this.typeOf(type, isHosts)}`);
    return `  ${name}(${parameters.join(', ')}): ${this.typeOf(returnType, !isHosts)};`;
  }

  accessorsOf({ name, type, memoryOffset }) {
    const accessor = ACCESSORS[type.toString()] ?? 'Uint32';
    const place = `(this.pointer >>> 0) + ${memoryOffset}${accessor.endsWith('8') ? '' : ', true'}`;
    const shown = this.typeOf(type, true);
    return [
      `  get ${name}(): ${shown} { return this.kernel.data.get${accessor}(${place}) as ${shown}; }`,
      `  set ${name}(value: ${shown}) { this.kernel.data.set${accessor}(${place.replace(/(, true)?$/, ', value$1')}); }`,
    ];
  }

  viewOf(name, target, publicFields) {
    const fields = publicFields(target);
    if (LISTS.includes(name) && (fields[1].name !== 'length' || fields[1].memoryOffset !== 4))
      throw new Error(`${name} must start with its address and its length, which is where the host reads them.`);
    return [
      `export class ${name}View {`,
      `  static readonly BYTES = ${target.nextMemoryOffset};`,
      `  constructor(private readonly kernel: KernelMemory, readonly pointer: Pointer<'${name}'>) {}`,
      ...fields.flatMap((field) => this.accessorsOf(field)),
      '}',
    ];
  }
}

/** `Exports` and `Host` for the functions on each side, and a view for each class that they pass or that `entry` exports. */
export async function describeInterface(program, entry) {
  const { CommonFlags, ElementKind } = await import('assemblyscript');
  const writer = new InterfaceWriter();
  const exported = [];
  const addExports = (file) => {
    for (const [name, element] of file.exports ?? []) {
      if (element.kind === ElementKind.FunctionPrototype)
        exported.push(writer.signatureOf(name, element.instances.get(''), false));
      if (element.kind === ElementKind.ClassPrototype) writer.typeOf(program.resolver.resolveClass(element, null).type);
    }
    file.exportsStar?.forEach(addExports);
  };
  addExports(program.filesByName.get(entry.replace(/\.ts$/, '')));
  const imported = [...program.instancesByName.values()]
    .filter((element) => element.kind === ElementKind.Function && element.is(CommonFlags.ModuleImport))
    .filter((element) => !element.internalName.startsWith('~lib/'))
    .map((instance) => writer.signatureOf(instance.name, instance, true));
  const publicFields = (target) =>
    [...(target.members?.values() ?? [])]
      .filter((member) => member.kind === ElementKind.PropertyPrototype && member.isField)
      .filter((member) => !member.isAny(CommonFlags.Private | CommonFlags.Protected))
      .map((member) => member.instance);
  // A field may name another class, which the loop then reaches too.
  const views = [];
  for (const [name, target] of writer.classes) views.push(...writer.viewOf(name, target, publicFields));
  return [
    `// Made from ${entry} by scripts/build-kernels.js. Change that file, not this one.`,
    "import type { Address, KernelMemory, Pointer } from '@vedic/common';",
    ...['export interface Exports {', ...exported, '}', 'export interface Host {', ...imported, '}', ...views, ''],
  ].join('\n');
}
