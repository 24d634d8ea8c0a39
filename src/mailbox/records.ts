import { EventState, eventOf, expiryOf } from '../itip/index.js';
import type { EventRecord } from '../store/index.js';
import type { Settings } from './options.js';

/** Characters of stored text. What is read from them takes some ten times as many bytes. */
const MOST_CACHED = 2_000_000;

/** Turns states into records and back. The latest are remembered, since looking for clashes reads them again and again. */
export class Records {
  readonly #settings: Settings;
  readonly #cache = new Map<string, { readonly text: string; readonly state: EventState }>();
  #size = 0;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  read({ uid, state: text }: EventRecord): EventState {
    const cached = this.#cache.get(uid);
    if (cached?.text === text) return cached.state;
    const state = EventState.fromJSON(JSON.parse(text), { limits: this.#settings.limits });
    this.#remember(text, state);
    return state;
  }

  write(state: EventState, now: Date): EventRecord {
    const { series } = eventOf(state, this.#settings.owner);
    const text = JSON.stringify(state);
    this.#forget(state.uid);
    return {
      uid: state.uid,
      state: text,
      span: series.span(),
      held: state.held.map(({ message, receivedAt }) => ({
        sender: senderOf(message),
        receivedAt: receivedAt.getTime(),
      })),
      tombstone: series.entries.length === 0,
      // Pruning goes by this time, and must not take held mail that has yet to expire.
      updatedAt: Math.max(now.getTime(), ...state.held.map((held) => expiryOf(held, this.#settings).getTime())),
    };
  }

  #remember(text: string, state: EventState): void {
    this.#forget(state.uid);
    this.#cache.set(state.uid, { text, state });
    this.#size += text.length;
    for (const oldest of this.#cache.keys()) {
      if (this.#size <= MOST_CACHED) break;
      this.#forget(oldest);
    }
  }

  #forget(uid: string): void {
    this.#size -= this.#cache.get(uid)?.text.length ?? 0;
    this.#cache.delete(uid);
  }
}

export function senderOf({ from }: { readonly from: { readonly address: string } | null }): string {
  return from?.address.toLowerCase() ?? '';
}
