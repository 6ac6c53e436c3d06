import assert from 'node:assert/strict';
import { after } from 'node:test';
import { serve } from '@vedic/web';
import { browserTest, link, parameter, texts } from './chromium.js';
import { buildWiki, PAGES, scratchFolder } from './wiki.js';

const pages = PAGES.filter(({ title }) => /Ferry|Harbour|Lighthouse/.test(title));
const wiki = await serve({ dir: await buildWiki(scratchFolder(), pages), port: 0 });
after(wiki.close);

const oneLine = (text) => text.replace(/\s+/g, ' ').trim();
const litWords = async (page) => oneLine((await texts(page, '.lit')).join(' '));

/** A point in the first line of an element that may wrap. */
const startOf = (locator) =>
  locator.evaluate((element) => {
    const [{ left, top, height }] = element.getClientRects();
    return [left + 10, top + height / 2];
  });

browserTest('the reading view folds markup away, and summaries show their labels', wiki.url, async (page) => {
  await page.goto('/page?title=Ferry');
  assert.match((await texts(page, '.source'))[0], /\[\[Long Bay\|bay\]\]/);
  assert.deepEqual((await texts(page, '.version .comment')).slice(-2), ['→ Route: times', 'From the port']);
  await page.getByLabel('Reading').check();
  assert.deepEqual((await texts(page, '.reading')).map(oneLine), [
    'The ferry crosses the bay daily. It leaves at dawn. Fares Children travel free of charge.',
  ]);
  assert.deepEqual((await texts(page, '.heading-text')).map(oneLine).filter(Boolean), ['Fares']);
  await page.getByRole('button', { name: 'dubious' }).click();
  assert.deepEqual(await texts(page, '.unfolded-text'), ['{{dubious|date=2006}}']);
});

for (const form of ['source', 'reading']) {
  browserTest(`in the ${form} view, a word tells who wrote it and leads to that edit`, wiki.url, async (page) => {
    await page.goto(`/page?title=Ferry&as=${form}`);
    await page.getByLabel('By author').check();
    const names = await texts(page, '.colour-key bdi');
    assert.deepEqual(names.sort(), ['192.0.2.7', 'Purser', 'Skipper']);

    await page.getByRole('button', { name: 'Purser' }).click();
    assert.match(await litWords(page), /^=* ?Fares =* ?Children travel free of charge\.$/);
    assert.equal(await page.locator('.lit').evaluate((lit) => getComputedStyle(lit).textDecorationLine), 'underline');

    await page.mouse.move(...(await startOf(page.locator('.passage', { hasText: 'at dawn' }))));
    assert.match((await texts(page, '.origin-tip'))[0], /^192\.0\.2\.7, 1 Jan 2006, 12:00→ Route: times/);
    await page.mouse.down();
    await page.mouse.up();
    assert.match((await texts(page, '.diff ins')).join(''), /It leaves at dawn/);
    assert.equal(parameter(page, 'revision'), '41');
  });
}

browserTest('the keyboard alone lights up an age, and follows a passage to its edit', wiki.url, async (page) => {
  await page.goto('/page?title=Ferry&as=reading&colour=age');
  assert.deepEqual(await texts(page, '.colour-key bdi'), ['2005', '2006', '2009']);
  await page.getByRole('button', { name: '2006' }).press('Enter');
  assert.equal(await litWords(page), 'It leaves at dawn.');
  for (const key of ['Enter', 'Tab', 'Tab', 'ArrowRight']) await page.keyboard.press(key);
  assert.deepEqual(await texts(page, '.origin-tip strong'), ['Skipper']);
  for (const key of ['ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
  assert.deepEqual(await texts(page, '.origin-tip strong'), ['Purser']);
  await page.keyboard.press('Enter');
  assert.match((await texts(page, '.diff ins')).join(''), /Children travel free/);
});

browserTest(
  'a finger points with one touch, and opens the edit with a second',
  wiki.url,
  async (page) => {
    await page.goto('/page?title=Ferry&as=reading&colour=author');
    const passage = page.locator('.passage').first();
    await passage.tap({ position: { x: 30, y: 8 } });
    assert.deepEqual(await texts(page, '.origin-tip strong'), ['Skipper']);
    await passage.tap({ position: { x: 30, y: 8 } });
    await texts(page, '.diff');
    assert.equal(parameter(page, 'revision'), '40');
  },
  { hasTouch: true },
);

browserTest('a name leads to that person’s edits, activity and surviving words', wiki.url, async (page) => {
  await page.goto('/page?title=Harbour');
  await page.locator('.byline .editor').click();
  assert.deepEqual(await texts(page, '.edits .page-title'), ['Talk:Harbour', 'Harbour']);
  assert.deepEqual(await texts(page, '.surviving li'), ['Harbour5 words100%', 'Talk:Harbour4 words100%']);
  await page.getByRole('slider').press('Home');
  await page.keyboard.press('Enter');
  assert.deepEqual(await texts(page, '.edits .page-title'), ['Harbour']);
  await page.locator('.surviving a').first().click();
  assert.equal(await litWords(page), 'A beacon marks the harbour.');

  await link(page, 'Edits').click();
  await page.getByLabel('Added').fill('doubloons');
  await page.keyboard.press('Enter');
  await page.getByLabel('Show what each changed').check();
  assert.deepEqual(await texts(page, '.edits .editor'), ['Spammer']);
  assert.match((await texts(page, '.passages'))[0], /Buy doubloons.*Still on the page: 0 of 2 new words/);
});
