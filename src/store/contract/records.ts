import { deepStrictEqual, strictEqual } from 'node:assert';
import type { EventRecord } from '../store.js';
import { clauses, HOUR, MIRA, NOW, OSKAR, put, record, uidsOf } from './clause.js';

const LONG = Array.from({ length: 3000 }, (_, index) => String.fromCodePoint(0x4e00 + ((index * 7919) % 20_000)));
const ODD_NAMES = [
  'a',
  'A',
  'a ',
  '',
  'a\0',
  'a\0b',
  "'; --",
  '%',
  '$1',
  '\\',
  '\ud800',
  '\ud801',
  'é',
  'e\u0301',
  '📅',
];

export const recordClauses = clauses({
  async 'gives back a record as it was put'(store) {
    const records = [
      record('plain', { state: JSON.stringify({ z: 'Grüße 📅\0', a: 'x'.repeat(200_000) }) }),
      record('endless', { span: { from: -HOUR, to: null } }),
      record('gone', { span: null, tombstone: true }),
      record('waiting', { span: null, held: [{ sender: OSKAR, receivedAt: NOW }] }),
    ];
    await put(store, MIRA, ...records);
    for (const each of records) deepStrictEqual(await store.read(MIRA).get(each.uid), each);
    strictEqual(await store.read(MIRA).get('unknown'), undefined);
  },

  async 'replaces and deletes a record'(store) {
    const moved = record('a', { state: '[2]', span: { from: NOW + 9 * HOUR, to: NOW + 10 * HOUR } });
    await put(store, MIRA, record('a'), record('b'));
    await put(store, MIRA, moved);
    await store.transaction(MIRA, ['b'], (transaction) => transaction.delete('b'));
    deepStrictEqual(await store.read(MIRA).get('a'), moved);
    deepStrictEqual(await uidsOf(store.read(MIRA).all()), ['a']);
    deepStrictEqual(await uidsOf(store.read(MIRA).overlapping(NOW, NOW + HOUR)), []);
  },

  async 'keeps any two UIDs and any two mailboxes apart'(store) {
    const names = [...ODD_NAMES, `${LONG.join('')}1`, `${LONG.join('')}2`];
    await put(store, MIRA, ...names.map((name) => record(name)));
    deepStrictEqual((await uidsOf(store.read(MIRA).all())).sort(), names.toSorted());
    for (const name of names) await put(store, name, record(name));
    for (const name of names) deepStrictEqual(await uidsOf(store.read(name).all()), [name]);
  },

  async 'lists every record by UID'(store) {
    const uids = Array.from({ length: 450 }, (_, index) => `uid${(index * 7) % 450}`);
    await put(store, MIRA, ...uids.map((uid) => record(uid)));
    deepStrictEqual(await uidsOf(store.read(MIRA).all()), uids.toSorted());
  },

  async 'finds exactly the records that overlap a window'(store) {
    const times = [-1e15, -1, NOW - 9000 * HOUR, NOW - HOUR, NOW, NOW + 1, NOW + HOUR, NOW + 200 * HOUR, 1e15];
    const spans = times.flatMap((from) => [...times.filter((to) => to >= from), null].map((to) => ({ from, to })));
    const records = spans.map((span, index) => record(`uid${index}`, { span }));
    await put(store, MIRA, ...records, record('nowhere', { span: null }));
    const edges = [Number.NEGATIVE_INFINITY, ...times, Number.POSITIVE_INFINITY];
    for (const from of edges) {
      for (const to of edges.filter((edge) => edge > from)) {
        const expected = await uidsOf(records.filter((each) => liesIn(each, from, to)));
        deepStrictEqual((await uidsOf(store.read(MIRA).overlapping(from, to))).sort(), expected.sort());
      }
    }
  },

  async 'lets a reader write, or stop, in the middle of a list'(store) {
    await put(store, MIRA, ...Array.from({ length: 300 }, (_, index) => record(`uid${index}`)));
    for (const list of [store.read(MIRA).all(), store.read(MIRA).overlapping(NOW, NOW + HOUR)]) {
      for await (const { uid } of list) {
        await put(store, MIRA, record(uid, { state: '[2]' }));
        strictEqual((await store.read(MIRA).get(uid))?.state, '[2]');
        break;
      }
    }
  },

  async 'finds and counts held mail'(store) {
    const held = (...hours: number[]) => hours.map((hour) => ({ sender: OSKAR, receivedAt: NOW + hour * HOUR }));
    await put(store, MIRA, record('a', { held: held(0, 1, 1) }), record('b', { held: held(2) }), record('c'));
    const reader = store.read(MIRA);
    deepStrictEqual((await uidsOf(await reader.holding())).sort(), ['a', 'b']);
    strictEqual(await reader.countHeld(OSKAR, NOW + HOUR), 3);
    strictEqual(await reader.countHeld(MIRA, 0), 0);
    await put(store, MIRA, record('a'));
    await store.transaction(MIRA, ['b'], (transaction) => transaction.delete('b'));
    deepStrictEqual(await reader.holding(), []);
    strictEqual(await reader.countHeld(OSKAR, 0), 0);
  },

  async 'lists the mailboxes that have records, if it lists them at all'(store) {
    const ids = [MIRA, 'Room "1"\0'];
    for (const id of ids) await put(store, id, record('a'), record('b'));
    const listed = (await store.mailboxes?.()) ?? ids;
    deepStrictEqual(
      ids.filter((id) => !listed.includes(id)),
      [],
    );
  },

  async 'keeps the latest value of a bookmark'(store) {
    for (const value of ['7', '8\0']) await store.transaction(MIRA, [], (writer) => writer.setBookmark('INBOX', value));
    strictEqual(await store.read(MIRA).getBookmark('INBOX'), '8\0');
    strictEqual(await store.read(MIRA).getBookmark('Archive'), undefined);
  },
});

/** A span without length lies in the window that holds its start. */
function liesIn({ span }: EventRecord, from: number, to: number): boolean {
  return span !== null && span.from < to && (span.to === null || span.to > from || span.from >= from);
}
