import type { RefObject, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { amended } from '../location.js';
import { clamp } from '../steps.js';
import { wholeWords } from './words.js';

interface Selected {
  phrase: string;
  /** Where the button goes, within the text. */
  left: number;
  top: number;
}

const LONGEST_PHRASE = 500;
const BUTTON_HALF_WIDTH = 75;

/** The button that appears under words selected in `source`. */
export function WhoWrote({ source }: { source: RefObject<HTMLElement | null> }): VNode | null {
  const [selected, setSelected] = useState<Selected>();
  useEffect(() => {
    const update = (): void => setSelected(source.current ? selectionIn(source.current) : undefined);
    document.addEventListener('selectionchange', update);
    return () => document.removeEventListener('selectionchange', update);
  }, []);
  if (!selected) return null;
  return (
    <a
      class="button primary who-wrote"
      href={amended({ view: 'blame', text: selected.phrase })}
      style={{ '--left': `${selected.left}px`, '--top': `${selected.top}px` }}
      // Pressing would otherwise clear the selection, and this button with it.
      onMouseDown={(event) => event.preventDefault()}
    >
      Who wrote this?
    </a>
  );
}

function selectionIn(source: HTMLElement): Selected | undefined {
  const selection = getSelection();
  if (!selection?.rangeCount || selection.isCollapsed) return undefined;
  const range = selection.getRangeAt(0).cloneRange();
  if (!source.contains(range.startContainer)) return undefined;
  // A drag or a triple click can run past the end of the text.
  if (!source.contains(range.endContainer)) range.setEnd(source, source.childNodes.length);

  const before = new Range();
  before.setStart(source, 0);
  before.setEnd(range.startContainer, range.startOffset);
  const start = before.toString().length;
  const end = start + Math.min(LONGEST_PHRASE, range.toString().length);
  const phrase = wholeWords(source.textContent, start, end).replace(/\s+/g, ' ').trim();
  if (!/[\p{L}\p{N}]/u.test(phrase)) return undefined;

  const area = source.getBoundingClientRect();
  const { left, width, bottom } = range.getBoundingClientRect();
  const middle = source.offsetLeft + left + width / 2 - area.left;
  return {
    phrase,
    left: clamp(middle, BUTTON_HALF_WIDTH, area.width - BUTTON_HALF_WIDTH),
    top: source.offsetTop + bottom - area.top,
  };
}
