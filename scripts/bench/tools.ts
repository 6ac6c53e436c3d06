import { spawnSync } from 'node:child_process';

/** How to ask each outside program for its version, and the Debian package that has it. */
const TOOLS = {
  time: { ask: ['--version'], debian: 'time' },
  lbzip2: { ask: ['--version'], debian: 'lbzip2' },
  '7z': { ask: ['i'], debian: 'p7zip-full' },
  taskset: { ask: ['--version'], debian: 'util-linux' },
  javac: { ask: ['-version'], debian: 'default-jdk-headless' },
  'redis-server': { ask: ['--version'], debian: 'redis-server' },
};

export type Tool = keyof typeof TOOLS;

/** What this run has used, and what it went without. Both go into the report. */
export const versions: Record<string, string> = {};
export const missing: Record<string, string> = {};

export function noteMissing(name: string, debian: string): void {
  missing[name] = `${name} is missing. On Debian or Ubuntu: apt-get install ${debian}`;
  console.error(missing[name]);
}

export function hasTool(tool: Tool): boolean {
  if (!(tool in versions || tool in missing)) {
    const { status, stdout } = spawnSync(tool, TOOLS[tool].ask, { encoding: 'utf8' });
    if (status === 0) versions[tool] = /\d+\.[\d.]+/.exec(stdout)?.[0] ?? 'unknown';
    else noteMissing(tool, TOOLS[tool].debian);
  }
  return tool in versions;
}
