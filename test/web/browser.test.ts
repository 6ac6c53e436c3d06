import assert from 'node:assert/strict';
import { after } from 'node:test';
import { serve } from '@vedic/web';
import { browserTest, dragOver, link, parameter, texts } from './chromium.js';
import { ARABIC, buildWiki, LONG_HISTORY, markup, PAGES, scratchFolder } from './wiki.js';

const trapPage = PAGES.filter(({ title }) => title === markup('title'));
const wiki = await serve({ dir: await buildWiki(scratchFolder()), port: 0 });
const trap = await serve({
  dir: await buildWiki(scratchFolder(), trapPage, { name: markup('site'), base: "javascript:window.ran='base'//" }),
  port: 0,
});
after(() => Promise.all([wiki.close(), trap.close()]));

const titles = async (page) => (await texts(page, '.hit h2')).sort();

browserTest('search, change the date, and go back', wiki.url, async (page) => {
  await page.goto('/');
  await page.getByRole('searchbox').fill('beacon');
  await page.keyboard.press('Enter');
  assert.deepEqual(await titles(page), ['Harbour', 'Lighthouse', 'Talk:Harbour']);
  assert.deepEqual(await texts(page, '.snippet mark'), ['beacon', 'beacon', 'beacon']);
  const lighthouse = page.locator('.hit', { hasText: 'No longer matches' });
  assert.match(
    await lighthouse.getByRole('img').getAttribute('aria-label'),
    /15 Jun 2007 to 20 Sep 2010, with one gap/,
  );
  assert.match(
    await lighthouse.getByRole('link', { name: 'On the wiki' }).getAttribute('href'),
    /^https:\/\/coast\.example\.org\/.*oldid=4/,
  );

  await page.getByLabel('Latest').check();
  assert.deepEqual(await titles(page), ['Harbour', 'Talk:Harbour']);
  await page.getByLabel('On a date').check();
  await page.getByLabel('As of').fill('2007');
  await page.keyboard.press('Enter');
  assert.deepEqual(await titles(page), ['Lighthouse']);

  // The chart has 94 months, from March 2005, and the 41st is July 2008.
  const chart = page.getByRole('slider');
  await chart.click({ position: { x: ((await chart.boundingBox()).width * 40.5) / 94, y: 50 } });
  assert.equal(parameter(page, 'at'), '2008-07');
  assert.deepEqual(await texts(page, '.tally h1'), ['1 page matched as of Jul 2008']);

  await page.goBack();
  assert.equal(await page.getByLabel('As of').inputValue(), '2007');
  await page.goto('/?q=beacon&from=2010-10&to=2011-01');
  assert.deepEqual(await titles(page), ['Harbour']);
  assert.ok(await page.getByLabel('Range').isChecked());
  await page.getByLabel('All history').check();
  await page.getByLabel('Namespace').selectOption('Talk');
  assert.deepEqual(await titles(page), ['Talk:Harbour']);
});

browserTest('results come in pages without gaps or repeats', wiki.url, async (page) => {
  await page.goto('/?q=buoy');
  const seen = await titles(page);
  for (let turn = 0; turn < 2; turn++) {
    await link(page, 'Next').click();
    seen.push(...(await titles(page)));
  }
  assert.deepEqual([seen.length, new Set(seen).size, await link(page, 'Next').count()], [23, 23, 0]);
});

browserTest('from a hit to its text, its blame and each diff', wiki.url, async (page) => {
  await page.goto('/?q=north');
  await link(page, 'Lighthouse').click();
  assert.deepEqual(await texts(page, '.source mark'), ['north']);
  assert.equal(await page.getByRole('option').count(), 7);

  await dragOver(page, 'dest beac');
  await page.locator('.who-wrote').click();
  assert.equal(parameter(page, 'text'), 'oldest beacon');
  assert.deepEqual(await texts(page, '.verdict strong'), ['Boaster', 'Doubter', 'Gone']);
  assert.deepEqual(await texts(page, '.changes .editor'), ['Boaster', 'Doubter']);
  await page.getByRole('button', { name: 'Show 2 more changes' }).click();
  assert.deepEqual(await texts(page, '.changes .editor'), ['Boaster', 'Vandal', 'Patroller', 'Doubter']);

  await page.locator('.changes li', { hasText: 'Doubter' }).getByTitle('See this edit').click();
  assert.match((await texts(page, '.diff del')).join(''), /It is the oldest beacon in the north/);
  await page.reload();
  assert.match((await texts(page, '[aria-selected=true]'))[0], /20 Sep 2010/);
  await page.getByRole('button', { name: /unchanged characters/ }).click();
  assert.equal((await texts(page, '.diff'))[0].match(/Waves/g).length, 60);

  await link(page, 'Compare other versions with this one').click();
  await page.getByRole('option', { name: /Historian/ }).click();
  assert.match((await texts(page, '.diff ins')).join(''), /Three keepers lived there/);
  assert.deepEqual([parameter(page, 'against'), parameter(page, 'revision')], ['6', '7']);

  for (let steps = 0; steps < 3; steps++) await page.goBack();
  assert.deepEqual(await texts(page, '.verdict strong'), ['Boaster', 'Doubter', 'Gone']);
});

browserTest('the keyboard alone works the search, the chart and a long history', wiki.url, async (page) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const tabTo = async (selector) => {
    await texts(page, selector);
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
      assert.ok(presses < 30, `Tab never reaches ${selector}`);
      await press('Tab');
    }
  };
  await page.goto('/?q=beacon');
  await titles(page);
  await press('/');
  await page.keyboard.type('level\n');
  await tabTo('.chart');
  await press('End', 'ArrowLeft', 'Enter');
  assert.equal(parameter(page, 'at'), '2012-11');

  await tabTo('.hit h2 a');
  await press('Enter');
  await tabTo('.versions');
  assert.match(await page.locator('.chart-card .hint').textContent(), /^5,200 versions by 1 editor/);
  await press('ArrowDown');
  await page.locator('.source', { hasText: `Level number ${LONG_HISTORY - 2}` }).waitFor();
  await press('End', 'ArrowUp');
  await page.locator('.source', { hasText: /^Level number 1$/ }).waitFor();
  assert.match(await page.getByRole('option', { selected: true }).textContent(), /Reading 1$/);
  assert.ok((await page.getByRole('option').count()) < 40);
});

browserTest('empty and error states say what to do next', wiki.url, async (page) => {
  await page.goto('/?q=keepers&at=2006');
  await link(page, 'Search all history').click();
  assert.deepEqual(await titles(page), ['Lighthouse']);

  await page.goto('/?q=%22open');
  assert.match((await texts(page, '[role=alert]')).join('|'), /^[^|]*quot[^|]*$/i);

  await page.goto('/page?title=Lighthose');
  await link(page, 'Lighthouse').click();
  await page.getByRole('option', { name: /Leaker/ }).click();
  assert.match((await texts(page, '.panel .notice'))[0], /hidden.*Pick another/);

  await page.route('**/api/revision*', (route) => route.abort(), { times: 1 });
  await page.getByRole('option', { name: /Founder/ }).click();
  assert.match((await texts(page, '[role=alert]'))[0], /vedic serve/);
  await page.getByRole('button', { name: 'Try again' }).click();
  assert.match((await texts(page, '.source'))[0], /^The lighthouse stands/);
});

browserTest(
  'a dark phone shows every view, Arabic and Chinese too',
  wiki.url,
  async (page) => {
    const views = {
      '/': '.home',
      '/?q=beacon&from=2006&to=2012': '.hit',
      '/?q=trap': '.hit',
      '/page?id=1&view=diff': '.diff',
      '/page?id=1&view=blame&text=beacon': '.verdict',
      '/blame?text=trap': '.verdict',
      '/page?id=6&as=reading&colour=author': '.passage',
      '/page?id=1&colour=age': '.passage',
      '/edits?page=Ferry&text=1': '.passages',
      [`/edits?user=${encodeURIComponent(markup('name'))}`]: '.surviving li',
    };
    for (const [view, content] of Object.entries(views)) {
      await page.goto(view);
      await texts(page, content);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth > innerWidth), false, view);
    }
    assert.match(await page.evaluate(() => getComputedStyle(document.body).color), /^rgb\(2\d\d, 2\d\d, 2\d\d\)/);

    await page.goto('/?q=الشاطئ');
    assert.deepEqual(await texts(page, '.snippet:dir(rtl)'), [ARABIC]);
    await page.goto('/page?title=灯塔');
    await dragOver(page, '海岸');
    await page.locator('.who-wrote').click();
    assert.equal(parameter(page, 'text'), '海岸');
    assert.deepEqual(await texts(page, '.verdict strong'), ['水手', 'Present']);
  },
  { viewport: { width: 360, height: 780 }, colorScheme: 'dark' },
);

browserTest(
  'markup in a dump stays text, even with the content security policy off',
  trap.url,
  async (page) => {
    const views = {
      '/': ['site'],
      '/?q=trap': ['site', 'title', 'name', 'text'],
      [`/?q=${encodeURIComponent(`trap OR ${markup('query')}`)}&at=${encodeURIComponent('<img src=x>')}`]: ['site'],
      '/page?id=1&mark=script': ['title', 'name', 'comment', 'text'],
      '/page?id=1&view=diff': ['name', 'comment', 'text', 'edit'],
      '/page?id=1&view=blame&text=sprung': ['name', 'comment'],
      '/blame?text=sprung': ['title', 'name', 'comment'],
      '/blame?text=trap+img+src+x+nowhere': ['title', 'name'],
      '/page?id=1&colour=author': ['name', 'comment', 'text', 'edit'],
      '/page?id=1&colour=age&as=reading': ['name', 'comment'],
      [`/edits?text=1&user=${encodeURIComponent(markup('name'))}`]: ['title', 'name', 'comment', 'text'],
      [`/page?title=${encodeURIComponent(markup('titel'))}`]: ['title'],
    };
    for (const [view, places] of Object.entries(views)) {
      await page.goto(view);
      const [shown] = await texts(page, '#app:has(.loaded)');
      if (view.includes('colour')) {
        await page.locator('.passage').first().hover();
        assert.ok((await texts(page, '.origin-tip'))[0].startsWith(markup('name')), view);
        assert.deepEqual(await texts(page, '.origin-tip .comment'), [markup('comment')]);
      }
      for (const place of places)
        assert.ok(shown.includes(`<img src=x onerror="window.ran='${place}'">`), `${place} in ${view}`);
      assert.equal(
        await page.locator('#app :is(script, img:not(.brand img), a[href]:not([href^="/"]))').count(),
        0,
        view,
      );
      assert.equal(await page.evaluate(() => window.ran), undefined, view);
    }
  },
  { bypassCSP: true },
);
