// A small mail can name thousands of UIDs, and the result for each repeats the mail's notices.
import type { View } from '../../itip/index.js';
import type { Result } from '../../mailbox/index.js';

/** Results are stored with an Idempotency-Key, and a stranger chooses what is in them. */
const MOST_OF_RESULTS = 256_000;
const MOST_OF_VIEWS = 8_000_000;
const LEFT_OUT = { code: 'details-left-out', message: 'The changes and notices would make the response too long.' };

/** What the mail itself said is left out, as the command leaves it. */
export function itemJson({ entries: _entries, ...rest }: Result | View): object {
  const { listedAs: _listedAs, ...told } = { listedAs: null, ...rest };
  return { ...told, clashes: told.clashes.map(({ uid, start, end, summary }) => ({ uid, start, end, summary })) };
}

export function resultsJson(all: readonly Result[]): object {
  const results = listed(all, MOST_OF_RESULTS);
  return { results, omitted: all.length - results.length };
}

export function viewsJson(all: readonly View[]): object {
  const views = listed(all, MOST_OF_VIEWS);
  return { views, omitted: all.length - views.length };
}

/** Half of the room is for whole items, and the rest for those without their details. */
function listed(items: readonly (Result | View)[], most: number): object[] {
  const kept: object[] = [];
  let used = 0;
  const fill = (room: number, jsonOf: (item: Result | View) => object) => {
    for (const item of items.slice(kept.length)) {
      const json = jsonOf(item);
      const { length } = JSON.stringify(json);
      if (used + length > room) return;
      used += length;
      kept.push(json);
    }
  };
  fill(most / 2, itemJson);
  fill(most, (item) => ({ ...itemJson(item), changes: [], notices: [LEFT_OUT] }));
  return kept;
}
