import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, test } from 'node:test';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const MISSING = 'no Chromium found: install it (apt-get install chromium) or set CHROMIUM to its path';

const onPath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
const executablePath = process.env.CHROMIUM || onPath.find((file) => fs.existsSync(file));
const browser =
  executablePath && (await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] }));
after(() => browser?.close());

/** Runs `body` in a fresh tab, which must raise no script error, break no policy, and ask no other origin. */
export function browserTest(name, baseURL, body, contextOptions = {}) {
  test(name, { skip: !browser && process.env.CI !== 'true' && MISSING }, async (t) => {
    assert.ok(browser, MISSING);
    const context = await browser.newContext({ baseURL, viewport: { width: 1200, height: 800 }, ...contextOptions });
    t.after(() => context.close());
    const page = await context.newPage();
    page.setDefaultTimeout(20_000);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => request.url().startsWith(baseURL) || faults.push(request.url()));
    page.on('console', (message) => {
      if (message.type() === 'error' && !message.text().startsWith('Failed to load resource'))
        faults.push(message.text());
    });
    await body(page);
    assert.deepEqual(faults, []);
  });
}

/** The texts of what `selector` finds, once it finds something and nothing is loading. */
export async function texts(page, selector) {
  await page.waitForFunction(
    (wanted) => document.querySelector(wanted) && !document.querySelector('[aria-busy=true]'),
    selector,
  );
  return page.locator(selector).allTextContents();
}

/** Drags the mouse over `phrase` in a version's text. */
export async function dragOver(page, phrase) {
  await texts(page, '.source');
  const { left, right, y } = await page.evaluate((wanted) => {
    const node = [...document.querySelector('.source').childNodes].find((child) => child.data?.includes(wanted));
    const range = new Range();
    range.setStart(node, node.data.indexOf(wanted));
    range.setEnd(node, node.data.indexOf(wanted) + wanted.length);
    const box = range.getBoundingClientRect();
    return { left: box.left, right: box.right, y: box.top + box.height / 2 };
  }, phrase);
  await page.mouse.move(left + 1, y);
  await page.mouse.down();
  await page.mouse.move(right - 1, y, { steps: 3 });
  await page.mouse.up();
}

export const parameter = (page, name) => new URL(page.url()).searchParams.get(name);
export const link = (page, name) => page.getByRole('link', { name, exact: true });
