#!/usr/bin/env node
// Runs the bundle of this file's name, from its compiled form if this kind of Node.js made one.
'use strict';
const fs = process.getBuiltinModule('node:fs');
const { Script } = process.getBuiltinModule('node:vm');

const stem = __filename.slice(0, -'.cjs'.length);
const filename = `${stem}.bundle.cjs`;
const compiled = `${stem}.${process.version}-${process.platform}-${process.arch}.v8`;
const cachedData = fs.existsSync(compiled) ? fs.readFileSync(compiled) : undefined;
new Script(fs.readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext()(module, require, filename);
