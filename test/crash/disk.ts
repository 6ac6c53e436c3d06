import fs from 'node:fs';
import path from 'node:path';

const STEPS = ['writeSync', 'fsyncSync', 'renameSync', 'mkdirSync', 'rmSync'];

/** Calls `before(name, args)` ahead of each change that `action` makes to the disk. Nothing is really synced. */
export async function watchingDisk(before, action) {
  const originals = Object.fromEntries(STEPS.map((name) => [name, fs[name]]));
  let isInside = false;
  for (const name of STEPS) {
    fs[name] = (...args) => {
      if (isInside) return originals[name](...args);
      isInside = true;
      try {
        before(name, args);
        return name === 'fsyncSync' ? undefined : originals[name](...args);
      } finally {
        isInside = false;
      }
    };
  }
  originals.fsync = fs.fsync;
  fs.fsync = (descriptor, done) =>
    queueMicrotask(() => {
      try {
        fs.fsyncSync(descriptor);
      } catch (error) {
        return done(error);
      }
      done(null);
    });
  try {
    return await action();
  } finally {
    Object.assign(fs, originals);
  }
}

export function unsynced(action) {
  return watchingDisk(() => {}, action);
}

export function systemError(code, syscall) {
  return Object.assign(new Error(`${code}: injected`), { code, syscall });
}

/** What may be left of bytes that were never synced, where `old` is what the disk held before. */
export function ruin(bytes, random, old = Buffer.alloc(0)) {
  const torn = Buffer.from(bytes);
  for (let at = 0; at < torn.length; at += 512) {
    const end = Math.min(torn.length, at + 512);
    if (random.chance(0.2)) old.copy(torn.fill(0, at, end), at, Math.min(at, old.length), end);
  }
  return random.pick([old, Buffer.alloc(bytes.length), bytes.subarray(0, random.int(0, bytes.length)), torn, bytes]);
}

/**
 * Follows which names and bytes under a folder have been synced, as strictly as POSIX allows: a name only by a sync of
 * its folder, and bytes only by a sync of their file. What is there at the start counts as synced.
 */
export class Disk {
  /** By inode. Each is held open, so that its number is never given to another file. */
  private readonly nodes = new Map();
  private live = new Map();
  private readonly durable;

  constructor(private readonly root) {
    this.scan();
    for (const node of this.nodes.values()) node.synced = node.bytes;
    this.durable = new Map(this.live);
  }

  sync(descriptor) {
    this.scan();
    const { ino } = fs.fstatSync(descriptor);
    const node = this.nodes.get(ino);
    if (node?.bytes) return void (node.synced = node.bytes);
    const folder = [...this.live].find(([, each]) => each === node)?.[0] ?? '.';
    for (const name of [...this.durable.keys()]) if (path.dirname(name) === folder) this.durable.delete(name);
    for (const [name, each] of this.live) if (path.dirname(name) === folder) this.durable.set(name, each);
  }

  /** The files after a power cut now, by name; null stands for a folder. SQLite's syncs cannot be seen from here. */
  afterPowerCut(random, { keepsState }) {
    this.scan();
    const files = new Map();
    for (const name of [...new Set([...this.live.keys(), ...this.durable.keys()])].sort()) {
      const isState = name.includes('.sqlite');
      const node = (isState && keepsState ? this.live : random.pick([this.live, this.durable])).get(name);
      if (!node || (path.dirname(name) !== '.' && !files.has(path.dirname(name)))) continue;
      const isSafe = !node.bytes || (isState ? keepsState : node.synced?.equals(node.bytes));
      files.set(name, isSafe ? node.bytes : ruin(node.bytes, random, isState ? random.pick(node.past) : node.synced));
    }
    return files;
  }

  close() {
    for (const { descriptor } of this.nodes.values()) fs.closeSync(descriptor);
  }

  private scan() {
    this.live = new Map();
    for (const name of fs.readdirSync(this.root, { recursive: true })) {
      const file = path.join(this.root, name);
      const stats = fs.statSync(file);
      if (!this.nodes.has(stats.ino)) this.nodes.set(stats.ino, { descriptor: fs.openSync(file, 'r'), past: [] });
      const node = this.nodes.get(stats.ino);
      if (stats.isDirectory()) node.bytes = null;
      else if (!node.synced || name.includes('.sqlite')) {
        node.bytes = Buffer.alloc(stats.size);
        fs.readSync(node.descriptor, node.bytes, 0, stats.size, 0);
        if (!node.past.at(-1)?.equals(node.bytes)) node.past.push(node.bytes);
      }
      this.live.set(name, node);
    }
  }
}

export function restore(files, root) {
  for (const [name, bytes] of files) {
    if (bytes) fs.writeFileSync(path.join(root, name), bytes);
    else fs.mkdirSync(path.join(root, name));
  }
}
