import type { VNode } from 'preact';

const SYNTAX = [
  ['red fox', 'both words'],
  ['"red fox"', 'the phrase'],
  ['"red fox"~3', 'with up to 3 words between'],
  ['reads:"red fox"', 'the phrase as a reader sees it'],
  ['(fox OR wolf) -red', 'either word, without another'],
  ['fox*', 'any ending; the star can go anywhere'],
  ['exact:"C++"', 'these very characters'],
  ['insource:/ISBN \\d+/i', 'a regular expression, within a line'],
  ['intitle:fox', 'in the title'],
  ['prefix:Talk:F', 'a title that starts so'],
  ['hastemplate:Fact', 'a template in the page’s own source'],
  ['incategory:Foxes', 'a category; linksto: is a link'],
];

export function SyntaxPanel(): VNode {
  return (
    <details class="syntax">
      <summary>Search syntax</summary>
      <dl class="card">
        {SYNTAX.map(([example, meaning]) => (
          <div>
            <dt>
              <code>{example}</code>
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
