import type { Version } from '@vedic/query';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Failure } from '../../api/answers.js';
import { ask } from '../client.js';
import { day } from '../format.js';
import { LABELS } from '../labels.js';

/** Chooses the version that was live at a typed date. */
export function DateJump({ versions, onSelect }: { versions: Version[]; onSelect(index: number): void }): VNode {
  const [time, setTime] = useState('');
  const [remark, setRemark] = useState('');
  const jump = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (!time.trim()) return;
    try {
      const { last } = await ask('time', { time });
      const live = versions.findLastIndex(({ timestamp }) => timestamp <= last);
      setRemark(live < 0 ? `The page starts later, on ${day(versions[0].timestamp)}.` : '');
      onSelect(Math.max(0, live));
    } catch (failure) {
      setRemark((failure as Failure).error);
    }
  };
  return (
    <form class="ask date-jump" onSubmit={jump}>
      <input
        aria-label={LABELS.time}
        placeholder={`${LABELS.time}, such as June 2007`}
        autocomplete="off"
        value={time}
        onInput={(event) => setTime(event.currentTarget.value)}
      />
      <button>Go</button>
      {remark && (
        <p class="fault" role="alert">
          {remark}
        </p>
      )}
    </form>
  );
}
