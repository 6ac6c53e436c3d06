import type { AuthorSpan, Fold } from '@vedic/query';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { type Colouring, type Group, toneOf } from './colouring.js';
import { OriginCursor } from './origin-cursor.js';
import { type Passage, passagesOf, type Piece, readingPieces, sourcePieces, withMarks, withOrigins } from './pieces.js';
import { WhoWrote } from './who-wrote.js';

interface Props {
  source: string;
  /** Given for the reading view. */
  folds: Fold[] | undefined;
  marks: string[];
  spans?: AuthorSpan[];
  colouring?: Colouring;
  lit?: Group;
}

/** Only a passage this long gets its author's number. One before every changed word would crowd the text. */
const SHORTEST_NUMBERED = 30;
const NONE: ReadonlySet<number> = new Set();

export function Wikitext({ source, folds, marks, spans, colouring, lit }: Props): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const text = useRef<HTMLDivElement>(null);
  const [unfolded, setUnfolded] = useState(NONE);
  useLayoutEffect(() => setUnfolded(NONE), [source]);

  const content = useMemo(() => {
    const toggle = (start: number): void =>
      setUnfolded(new Set(unfolded.has(start) ? [...unfolded].filter((each) => each !== start) : [...unfolded, start]));
    const draw = (piece: Piece): ComponentChildren =>
      piece.kind === 'tag' ? <Tag piece={piece} isOpen={unfolded.has(piece.start)} onClick={toggle} /> : words(piece);
    const shown = folds ? readingPieces(source, folds, unfolded) : sourcePieces(source);
    const pieces = withMarks(spans ? withOrigins(shown, spans) : shown, marks);
    return colouring ? coloured(passagesOf(pieces), colouring, lit, draw) : pieces.map(draw);
  }, [source, folds, unfolded, marks.join('\n'), spans, colouring, lit]);

  useLayoutEffect(() => reveal(scroller.current!, 'mark'), [source, folds, marks.join('\n')]);
  useLayoutEffect(() => reveal(scroller.current!, '.lit'), [lit]);

  const keys = colouring ? ' Left and Right go from passage to passage, and Enter opens its edit.' : '';
  return (
    <div ref={scroller} class="scroller" tabIndex={0} role="region" aria-label={`Text of this version.${keys}`}>
      <div ref={text} class={`source${folds ? ' reading' : ''}${lit ? ' has-lit' : ''}`}>
        {content}
      </div>
      <WhoWrote source={text} />
      {colouring && <OriginCursor scroller={scroller} origins={colouring.origins} />}
    </div>
  );
}

/** Scrolls to the first element of a kind, unless one is in sight. */
function reveal(scroller: HTMLElement, selector: string): void {
  const { scrollTop, clientHeight } = scroller;
  const tops = [...scroller.querySelectorAll<HTMLElement>(selector)].map(({ offsetTop }) => offsetTop);
  const isInSight = tops.some((top) => top >= scrollTop && top < scrollTop + 0.9 * clientHeight);
  if (tops.length > 0 && !isInSight) scroller.scrollTop = tops[0] - clientHeight / 3;
}

function words({ text, kind, isMarked }: Piece): ComponentChildren {
  const content = isMarked ? <mark>{text}</mark> : text;
  return kind === 'text' ? content : <span class={`${kind}-text`}>{content}</span>;
}

/** Its label is drawn by the style sheet, so that it is no part of a selection. */
function Tag({ piece, isOpen, onClick }: { piece: Piece; isOpen: boolean; onClick(start: number): void }): VNode {
  // Hundreds of them would each be a stop for Tab, and the source view has all that they hide.
  return (
    <button
      class="tag"
      tabIndex={-1}
      aria-label={piece.label}
      aria-expanded={isOpen}
      onClick={() => onClick(piece.start)}
    />
  );
}

function coloured(
  passages: Passage[],
  colouring: Colouring,
  lit: Group | undefined,
  draw: (piece: Piece) => ComponentChildren,
): ComponentChildren {
  return passages.map(({ revisionId, pieces }) => {
    const group = colouring.origins.get(revisionId!)?.group;
    const length = pieces.reduce((sum, { text }) => sum + text.trim().length, 0);
    if (!group || length === 0) return pieces.map(draw);
    return (
      <span
        class={`passage ${toneOf(colouring, group)}${group === lit ? ' lit' : ''}`}
        data-revision={revisionId}
        data-number={length >= SHORTEST_NUMBERED ? group.number : undefined}
      >
        {pieces.map(draw)}
      </span>
    );
  });
}
