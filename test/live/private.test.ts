// A wiki that only its members may read.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { Child } from '../../scripts/bench/farm/child.js';
import { tempFolder } from '../support/build.js';
import { fetchFrom, indexOf } from './fetching.js';
import { answer, relay, startProxy } from './proxy.js';
import { assertSameAsDump } from './same-answers.js';
import { testsOnWiki } from './scratch-wiki.js';

const BIN = path.resolve(import.meta.dirname, '../../dist/vedic.cjs');
const PASSWORD = 'abcdefghijklmnopqrstuv0123456789';
const ACCOUNT = { VEDIC_WIKI_USER: 'Admin@vedic', VEDIC_WIKI_PASSWORD: PASSWORD };

const wikiTest = testsOnWiki('en', async (wiki) => {
  await wiki.edit('Apple', 'green apple');
  const hidden = await wiki.edit('Apple', 'a secret');
  await wiki.edit('Apple', 'red apple');
  await wiki.hide(hidden, 'content|user|comment');
  // With these grants the account is shown what is hidden.
  await wiki.maintain('createBotPassword', '--appid', 'vedic', '--grants', 'basic,viewdeleted', 'Admin', PASSWORD);
  wiki.setForStrangers("$wgGroupPermissions['*']['read'] = false;");
});

function useAccount(t, account = ACCOUNT) {
  Object.assign(process.env, account);
  t.after(() => Object.keys(account).forEach((name) => delete process.env[name]));
}

const carriesSecret = ({ fields, headers }) => JSON.stringify(fields).includes(PASSWORD) || 'cookie' in headers;
const refusal = (pattern) => (error) => pattern.test(error.message) && !error.message.includes(PASSWORD);

wikiTest('without the right bot password, the error says how to give one', async (wiki, t) => {
  await assert.rejects(fetchFrom(wiki.url), /is private.*Special:BotPasswords.*VEDIC_WIKI_USER.*VEDIC_WIKI_PASSWORD/);
  await assert.rejects(fetchFrom(wiki.url.replace('//', `//Admin:${PASSWORD}@`)), refusal(/VEDIC_WIKI_PASSWORD/));
  useAccount(t, { ...ACCOUNT, VEDIC_WIKI_USER: 'Admin@other' });
  await assert.rejects(fetchFrom(wiki.url), refusal(/does not let Admin@other read: Incorrect/));
});

wikiTest(
  'a session that lapses is renewed, and what is hidden stays so although the account sees it',
  async (wiki, t) => {
    useAccount(t);
    let hasLapsed = false;
    const proxy = await startProxy(t, wiki, async ({ asksForText, url }, response) => {
      if (!asksForText || hasLapsed) return false;
      hasLapsed = true;
      return relay(await fetch(wiki.url + url), response);
    });
    await assertSameAsDump(await indexOf(await fetchFrom(proxy.url + '/api.php')), wiki);
    const logins = proxy.requests.filter(({ fields }) => fields.lgpassword);
    assert.ok(logins.length >= 2 && logins.every(({ method, url }) => method === 'POST' && !url.includes('?')));
  },
);

wikiTest(
  'the password goes to no other server, by a redirect or a link, and no echo of it is shown',
  async (wiki, t) => {
    useAccount(t);
    const other = await startProxy(t, wiki);
    const named = await startProxy(t, wiki);
    const link = `<link rel="EditURI" href="${other.url}/api.php?action=rsd">`;
    const onLogin = (reply) => (request, response) => request.method === 'POST' && answer(response, ...reply(request));
    const cases = [
      [({ url }, response) => answer(response, 301, '', { location: other.url + url }), /another server.*not sent/],
      [(_, response) => answer(response, 404, link), /another server.*not sent/],
      [onLogin(() => [307, '', { location: `${other.url}/api.php` }]), /POST with HTTP 307.*not followed/],
      [
        onLogin(({ fields }) => [405, `No POST here: ${fields.lgpassword}`]),
        /POST with HTTP 405 \("No POST here: \*\*\*/,
      ],
    ];
    for (const [meddle, message] of cases) {
      named.meddle = meddle;
      await assert.rejects(fetchFrom(`${named.url}/api.php`), refusal(message));
    }
    assert.ok(other.requests.length > 0 && !other.requests.some(carriesSecret));
  },
);

wikiTest('a password that leaves the machine unencrypted gets a warning', async (wiki, t) => {
  // The proxy takes every name for the scratch wiki, so this one is never looked up.
  useAccount(t, { ...ACCOUNT, HTTP_PROXY: (await startProxy(t, wiki)).url });
  assert.match(
    (await fetchFrom('http://wiki.invalid/api.php')).warnings.join('\n'),
    /^the bot password .* unencrypted.*$/,
  );
  assert.deepEqual((await fetchFrom(`${wiki.url}/api.php`)).warnings, []);
});

wikiTest('a wiki that anyone may read is never sent the password', async (wiki, t) => {
  useAccount(t);
  wiki.setForStrangers('');
  t.after(() => wiki.setForStrangers("$wgGroupPermissions['*']['read'] = false;"));
  const proxy = await startProxy(t, wiki);
  await fetchFrom(`${proxy.url}/api.php`);
  assert.ok(!proxy.requests.some(carriesSecret));
});

wikiTest('the command builds and updates, and leaves the password in no output and no file', async (wiki, t) => {
  const out = path.join(tempFolder(), 'index');
  const run = (...args) => new Child([process.execPath, BIN, ...args], { env: { ...process.env, ...ACCOUNT } });
  const assertDiscreet = (child) => {
    assert.ok(!child.output.includes(PASSWORD));
    for (const name of fs.readdirSync(out, { recursive: true })) {
      const file = path.join(out, name);
      if (fs.statSync(file).isFile()) assert.ok(!fs.readFileSync(file).includes(PASSWORD), name);
    }
  };
  const proxy = await startProxy(t, wiki, ({ asksForText }) => asksForText && stopped.process.kill('SIGTERM'));
  const stopped = run('build', `${proxy.url}/index.php/Apple`, '--out', out);
  assert.notEqual(await stopped.ended, 0);
  assert.match(stopped.output, /stopped.*same command again/);
  assertDiscreet(stopped);

  proxy.meddle = () => false;
  for (const args of [
    ['build', `${proxy.url}/index.php/Apple`, '--out', out],
    ['update', out],
  ]) {
    await wiki.edit('Pear', `pear before ${args[0]}`);
    const child = run(...args);
    assert.equal(await child.ended, 0, child.output);
    assertDiscreet(child);
    await assertSameAsDump(out, wiki);
  }
});
