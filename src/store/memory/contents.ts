import type { Section, Timing } from '../event-table.js';
import { EXPIRING_PREFIX, expiringName } from '../expiring-bookmarks.js';
import type { EventRecord } from '../store.js';
import { SpanIndex } from './span-index.js';

export interface FiledTiming extends Timing {
  readonly uid: string;
}

export interface MemoryEvent {
  readonly record: EventRecord;
  readonly tombstoneOf: string | undefined;
  readonly sections: ReadonlyMap<string, Section>;
  readonly timings: ReadonlyMap<string, FiledTiming>;
}

/** What a mailbox holds in memory, or what a transaction is about to change in it. */
export class Contents {
  readonly events = new Map<string, MemoryEvent>();
  /** The UIDs with held mail. */
  readonly holding = new Set<string>();
  readonly tombstones = new Set<string>();
  readonly spans = new SpanIndex<FiledTiming>();
  readonly bookmarks = new Map<string, string>();
  /** When automatic mails were queued, by recipient in lower case. */
  readonly automatic = new Map<string, number[]>();

  /** Without an event, the UID is removed. Timings that `indexed` has too are left to its index. */
  set(uid: string, event: MemoryEvent | undefined, indexed?: MemoryEvent): void {
    const old = this.events.get(uid);
    const onlyIn = (one?: MemoryEvent, other?: MemoryEvent) =>
      [...(one?.timings.values() ?? [])].filter(
        (timing) => timing !== other?.timings.get(timing.name) && timing !== indexed?.timings.get(timing.name),
      );
    for (const timing of onlyIn(old, event)) this.spans.remove(timing);
    for (const timing of onlyIn(event, old)) this.spans.add(timing);
    if (event) this.events.set(uid, event);
    else this.events.delete(uid);
    if (event && heldBy(event).length > 0) this.holding.add(uid);
    else this.holding.delete(uid);
    if (event?.tombstoneOf !== undefined) this.tombstones.add(uid);
    else this.tombstones.delete(uid);
  }

  noteAutomatic(recipient: string, queuedAt: number): void {
    const times = this.automatic.get(recipient);
    if (times) times.push(queuedAt);
    else this.automatic.set(recipient, [queuedAt]);
  }

  /** Returns the number of tombstones removed. */
  prune(before: number, now: number): number {
    for (const [recipient, times] of this.automatic) {
      const recent = times.filter((time) => time >= before);
      if (recent.length > 0) this.automatic.set(recipient, recent);
      else this.automatic.delete(recipient);
    }
    for (const name of this.bookmarks.keys())
      if (name > EXPIRING_PREFIX && name < expiringName(now)) this.bookmarks.delete(name);
    const old = [...this.events.values()].filter(({ record }) => record.tombstone && record.updatedAt < before);
    for (const { record } of old) this.set(record.uid, undefined);
    for (const [uid, event] of this.events) this.set(uid, withoutExpired(event, now));
    return old.length;
  }
}

export function heldBy({ record, sections }: MemoryEvent): EventRecord['held'] {
  const all = [...record.held];
  for (const { held } of sections.values()) if (held) all.push(held);
  return all;
}

export function withoutExpired(event: MemoryEvent, now: number): MemoryEvent | undefined {
  if (event.tombstoneOf === '' && event.record.updatedAt <= now) return undefined;
  const isAlive = ({ held }: Section) => !held || held.expiresAt > now;
  if ([...event.sections.values()].every(isAlive)) return event;
  return { ...event, sections: new Map([...event.sections].filter(([, section]) => isAlive(section))) };
}
