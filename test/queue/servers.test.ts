// Servers that are restricted, full, frozen or of the wrong kind.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../scripts/bench/farm/child.js';
import { farmTest, until, VEDIC } from './farm.js';

const RULES = ['~vedic:*', '&vedic:*', '+@all', '-@dangerous'];

function startBoth(farm, url = farm.url) {
  const roots = ['--root', farm.folder, '--root', farm.wiki.folder];
  return [
    farm.spawn([...VEDIC, 'worker', '--queue', url, '--threads', '1', ...roots]),
    farm.spawn([...VEDIC, 'build', ...farm.wiki.inputs, '--out', farm.out, '--queue', url]),
  ];
}

async function assertBothRefuse(farm, message, url) {
  for (const child of startBoth(farm, url)) {
    assert.equal(await child.ended, 1, child.output);
    assert.match(child.output, message);
    assert.doesNotMatch(child.output, /\n\s+at /);
  }
}

async function restrictedUrl(farm, ...moreRules) {
  await farm.redis.acl('SETUSER', 'farm', 'reset', 'on', '>hunter2', ...RULES, ...moreRules);
  return farm.url.replace('//', '//farm:hunter2@');
}

async function commandsDuring(farm, ms) {
  await farm.redis.config('RESETSTAT');
  await sleep(ms);
  const counts = (await farm.redis.info('commandstats')).matchAll(/[:,](?:rejected_)?calls=(\d+)/g);
  return [...counts].reduce((sum, [, count]) => sum + Number(count), 0);
}

async function assertSignalStops(children) {
  const ends = children.map((child) => Promise.race([child.stop('SIGTERM'), sleep(5000, 'running', { ref: false })]));
  for (const [i, end] of (await Promise.all(ends)).entries()) assert.equal(typeof end, 'number', children[i].output);
}

farmTest('the restricted user of the manual can do a whole build', async (farm) => {
  const url = await restrictedUrl(farm);
  const worker = await farm.worker({ url });
  await farm.build({ queue: url });
  farm.assertIdentical();
  await farm.leavesNoKeys();
  assert.doesNotMatch(worker.output + farm.warnings, /NOPERM|failed/);
  await assertSignalStops([worker]);
});

farmTest('a server that lacks something is refused at the start, with what it lacks', async (farm) => {
  const url = await restrictedUrl(farm, '-@scripting', '-xadd');
  await assertBothRefuse(farm, /needs the commands EVAL, EVALSHA, XADD\. Give this user the rules "~vedic:\*/, url);
  await assert.rejects(farm.build({ queue: await restrictedUrl(farm, 'resetkeys') }), /NOPERM.*keys.*the rules/);
  await assert.rejects(farm.build({ queue: await restrictedUrl(farm, 'resetchannels') }), /NOPERM.*the rules/);
  await farm.redis.config('SET', 'maxmemory', '1');
  await assertBothRefuse(farm, /OOM.*It is full: .*maxmemory/);
  assert.equal(await farm.redis.dbsize(), 0);
});

farmTest(
  'a node of a cluster is refused at the start',
  async (farm) => {
    const cluster = ['--cluster-enabled', 'yes', '--cluster-port', String(await freePort())];
    await farm.startRedis([...cluster, '--dir', farm.folder]);
    const message = /node of a cluster, and the farm needs a single server/;
    await assertBothRefuse(farm, message);
    await farm.redis.cluster('ADDSLOTSRANGE', 0, 16383);
    await assert.rejects(farm.build(), message);
    await assert.rejects(farm.build({ queue: `${farm.url}/2` }), message);
  },
  { startsRedis: false },
);

farmTest(
  'a server that fills up is told of once and left in peace, and the build ends when it has room',
  async (farm) => {
    const worker = await farm.worker();
    const building = farm.build();
    await farm.freezeDuring(worker, ({ task }) => task.kind === 'extract');
    await farm.redis.config('SET', 'maxmemory', '1');
    worker.process.kill('SIGCONT');
    await worker.says(/OOM.*It is full/);
    await sleep(1000);
    const commands = await commandsDuring(farm, 2000);
    assert.ok(commands < 1000, `${commands} commands in 2 s`);
    await farm.redis.config('SET', 'maxmemory', '0');
    await building;
    farm.assertIdentical();
    assert.equal(worker.output.match(/OOM/g).length, 1, worker.output);
    assert.ok(farm.warnings.filter((warning) => /OOM/.test(warning)).length <= 1, farm.warnings.join('\n'));
  },
);

const FAULTS = {
  'is full': (farm) => farm.redis.config('SET', 'maxmemory', '1'),
  'takes rights away': (farm) => farm.redis.acl('SETUSER', 'farm', '-@scripting', '-@blocking'),
  freezes: (farm) => farm.server.process.kill('SIGSTOP'),
};
for (const [fault, cause] of Object.entries(FAULTS)) {
  farmTest(`a signal stops both sides within five seconds when the server ${fault}`, async (farm) => {
    const [worker, build] = startBoth(farm, await restrictedUrl(farm));
    await farm.freezeDuring(await worker.says(/joined/), () => true);
    await cause(farm);
    worker.process.kill('SIGCONT');
    if (fault !== 'freezes') await worker.says(/failed a request/);
    await assertSignalStops([worker, build]);
    assert.match(build.output, /stopped/);
  });
}

farmTest('a server that may drop keys gets a warning in our own words', async (farm) => {
  await farm.redis.config('SET', 'maxmemory', '1gb', 'maxmemory-policy', 'allkeys-lru');
  const [worker, build] = startBoth(farm);
  assert.equal(await build.ended, 0, build.output);
  for (const { output } of [worker, build]) {
    assert.equal(output.match(/drops keys when it is full \(maxmemory-policy allkeys-lru\)/g).length, 1);
    assert.doesNotMatch(output, /IMPORTANT/);
  }
});

farmTest('a signal stops a worker that is waiting for tasks when the server freezes', async (farm) => {
  const worker = await farm.worker();
  // It has nothing to hand out while it waits for its piped input.
  farm.spawn([...VEDIC, 'build', '-', '--out', farm.out, '--queue', farm.url]);
  await until(async () => /cmd=bzpopmin/.test(await farm.redis.client('LIST')));
  farm.server.process.kill('SIGSTOP');
  await assertSignalStops([worker]);
});
