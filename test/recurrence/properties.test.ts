import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { plainest, Recurrence } from '../../src/recurrence/index.js';
import { toZone } from '../../src/time/index.js';
import { REACH, recurrences, rulesWithStarts, seeded } from './arbitraries.js';
import { expandSlowly } from './slow-expander.js';
import { position, take, texts } from './support.js';

const MOST = 60;
const index = fc.nat(MOST);
const nudge = fc.constantFrom(0, 1, -1, 1000, -3_600_000, 3_600_000);

describe('for any rule', () => {
  it('the engine agrees with an expander that tries every day', () => {
    const comparable = rulesWithStarts.map(({ start, rule }) => {
      const skipsPlainly = rule.byDay.length + rule.byYearDay.length + rule.byWeekNo.length === 0;
      return { start, rule: skipsPlainly ? rule : rule.with({ skip: 'OMIT' }) };
    });
    fc.assert(
      fc.property(comparable, ({ start, rule }) => {
        const horizon = start.withLocal(start.localMilliseconds + REACH[rule.frequency]);
        const window = [new Date(position(start)), new Date(position(horizon))];
        const found = new Recurrence({ start, rules: [rule] }).between(...window, 'UTC');
        expect(found.map(position)).toEqual(expandSlowly(rule, start, horizon.localMilliseconds));
      }),
      seeded(600),
    );
  });

  it('its plainest form is equal to it and has the same occurrences', () => {
    fc.assert(
      fc.property(rulesWithStarts, ({ start, rule }) => {
        const plain = plainest(rule, start);
        const [before, after] = [rule, plain].map((one) => texts(new Recurrence({ start, rules: [one] }), MOST));
        expect(after).toEqual(before);
        expect(plain.equals(rule, start)).toBe(true);
      }),
      seeded(500),
    );
  });

  it('a rule that is called equal to it has the same occurrences', () => {
    const part = fc.constantFrom(
      'interval',
      'byMonth',
      'byMonthDay',
      'byDay',
      'byHour',
      'byMinute',
      'weekStart',
      'skip',
    );
    fc.assert(
      fc.property(rulesWithStarts, part, ({ start, rule: drawn }, name) => {
        const rule = drawn.with({ bySetPos: [] });
        const other = rule.with({ [name]: undefined });
        const [ours, theirs] = [rule, other].map((one) => texts(new Recurrence({ start, rules: [one] }), MOST).join());
        expect(ours === theirs || !rule.equals(other, start)).toBe(true);
      }),
      seeded(500),
    );
  });
});

describe('for any recurrence set', () => {
  it('a window equals the filtered full iteration', () => {
    const zones = fc.constantFrom('UTC', 'Europe/Berlin', 'America/Sao_Paulo').map(toZone);
    fc.assert(
      fc.property(recurrences, index, index, nudge, nudge, zones, (recurrence, one, other, early, late, zone) => {
        const all = take(recurrence, MOST + 1);
        fc.pre(all.length > 0);
        const instants = all.map((time) => time.instantIn(zone));
        const [first, last] = [one, other].map((at) => instants[at % all.length]).sort((a, b) => a - b);
        // Beside a gap, floating times are not in the order of their instants.
        const known = all.length > MOST ? instants.at(-1) - 3_600_000 : Infinity;
        const [from, to] = [first + early, Math.min(last + late, known)];
        const expected = all.filter((_, at) => instants[at] >= from && instants[at] < to);
        expect(texts(recurrence.with({}).between(new Date(from), new Date(to), zone))).toEqual(texts(expected));
      }),
      seeded(500),
    );
  });

  it('next, previous, last and includes agree with the iteration', () => {
    fc.assert(
      fc.property(recurrences, index, (recurrence, drawn) => {
        const all = take(recurrence, MOST + 2);
        fc.pre(all.length > 0);
        const at = drawn % all.length;
        const fresh = recurrence.with({});
        expect(String(fresh.after(all[at]))).toBe(String(all[at + 1] ?? null));
        expect(String(fresh.before(all[at]))).toBe(String(all[at - 1] ?? null));
        expect(fresh.includes(all[at])).toBe(true);
        const beside = all[at].plus(all[at].kind === 'date' ? { days: 1 } : { seconds: 1 });
        expect(fresh.includes(beside)).toBe(all[at + 1]?.equals(beside) ?? false);
        if (recurrence.isFinite && all.length <= MOST)
          expect(String(recurrence.with({}).last())).toBe(String(all.at(-1)));
      }),
      seeded(500),
    );
  });

  it('the two halves of a split are the whole', () => {
    fc.assert(
      fc.property(recurrences, index, (recurrence, drawn) => {
        const all = take(recurrence, 2 * MOST);
        fc.pre(all.length > 0);
        const at = drawn % all.length;
        const [before, after] = recurrence.splitAt(all[at]);
        expect(texts(before)).toEqual(texts(all.slice(0, at)));
        expect(texts(after, 2 * MOST - at)).toEqual(texts(all.slice(at)));
        expect(texts([...(before?.completions ?? []), ...after.completions])).toEqual(texts(recurrence.completions));
      }),
      seeded(500),
    );
  });
});
