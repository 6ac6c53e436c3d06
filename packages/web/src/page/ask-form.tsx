import type { VNode } from 'preact';
import { useDraft } from './hooks.js';
import { navigate } from './location.js';
import { useTitleCompletion } from './title-completion.js';

interface Props {
  label: string;
  action: string;
  value?: string;
  completesTitles?: boolean;
  /** The view that answers a text. */
  target(text: string): string;
}

/** One field and its button. */
export function AskForm({ label, action, value = '', completesTitles = false, target }: Props): VNode {
  const [draft, setDraft] = useDraft(value);
  const completion = useTitleCompletion();
  const submit = (event: Event): void => {
    event.preventDefault();
    if (draft.trim()) navigate(target(draft.trim()));
  };
  return (
    <form class="ask" onSubmit={submit}>
      <input
        dir="auto"
        aria-label={label}
        placeholder={label}
        autocomplete="off"
        value={draft}
        onInput={({ currentTarget: { value } }) => {
          setDraft(value);
          if (completesTitles) completion.suggest(value);
        }}
        {...(completesTitles && completion.attributes)}
      />
      <button>{action}</button>
      {completion.list}
    </form>
  );
}
