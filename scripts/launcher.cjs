#!/usr/bin/env node
// Runs the script of this file's name in scripts/, and those that it loads. If this version of Node.js built the package,
// V8's code cache lies beside each, and spares every command and every thread the compiling.
'use strict';
const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

const url = process.getBuiltinModule('node:url').pathToFileURL(__filename).href;
const modules = new Map();

function load(name) {
  if (!name.startsWith('./')) return require(name);
  if (!modules.has(name)) {
    const filename = path.join(__dirname, 'scripts', name);
    const cache = `${filename}.${process.version}-${process.platform}-${process.arch}.cache`;
    const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
    const run = new Script(fs.readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext();
    run(modules.set(name, {}).get(name), load, __dirname, url);
  }
  return modules.get(name).exports;
}

module.exports = load(`./${path.basename(__filename, '.cjs')}.js`);
