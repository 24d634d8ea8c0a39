// The `Store` interface, and the stores in memory, SQLite and PostgreSQL. They keep text, and know nothing of mail.

export { defaultStore } from '#default-store';
export type { EventTable } from './event-table.js';
export { expiringName } from './expiring-bookmarks.js';
export { memoryStore } from './memory/store.js';
export { eventTableOf } from './plain-event-table.js';
export type * from './store.js';
export { type StoreTiming, type TimingIndex, type TimingWindow, timingIndexOf } from './timing-index.js';
