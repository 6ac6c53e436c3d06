// Runs the fuzz tests for many more rounds than `npm test` does: npm run fuzz -- [ROUNDS] [SEED]
import { randomInt } from 'node:crypto';

const [rounds = '2000', seed = String(randomInt(1e9))] = process.argv.slice(2);
if (!/^[1-9]\d*$/.test(rounds) || !/^\d+$/.test(seed)) {
  console.error('Usage: npm run fuzz -- [ROUNDS] [SEED]');
  process.exit(2);
}
console.log(`Fuzzing ${rounds} rounds of each test, with seed ${seed}.`);
Object.assign(process.env, { VEDIC_ROUNDS: rounds, VEDIC_SEED: seed });
process.argv.splice(2, Infinity, 'fuzz-');
await import('./test.js');
