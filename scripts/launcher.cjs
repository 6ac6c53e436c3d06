#!/usr/bin/env node
// Runs the bundle of this file's name from its compiled form. Another release of Node.js refuses that, and compiles it anew.
'use strict';
const fs = process.getBuiltinModule('node:fs');
const { Script } = process.getBuiltinModule('node:vm');

const stem = __filename.slice(0, -'.cjs'.length);
const filename = `${stem}.bundle.cjs`;
const script = new Script(fs.readFileSync(filename, 'utf8'), { filename, cachedData: fs.readFileSync(`${stem}.v8`) });
script.runInThisContext()(module, require, filename);
