import fc from 'fast-check';
import { expect, it } from 'vitest';
import { agenda, compareSeries, type Occurrence, Series } from '../../src/calendar/index.js';
import { Entry } from '../../src/ical/index.js';
import { Recurrence } from '../../src/recurrence/index.js';
import { CalendarDate, DAY, FloatingTime, HOUR, toZone, ZonedTime } from '../../src/time/index.js';

const settings = { seed: 5545, numRuns: 400 };
const ZONES = ['UTC', 'Europe/Berlin', 'America/Santiago', 'Australia/Lord_Howe', 'Pacific/Kiritimati'];
/** Three of the zones change their clocks in the weeks that follow. */
const MARCH = Date.UTC(2027, 2, 22);

const zones = fc.constantFrom(...ZONES).map(toZone);
const locals = fc.integer({ min: 0, max: 48 * 16 }).map((halfHours) => MARCH + (halfHours * HOUR) / 2);
const times = fc.oneof(
  fc.tuple(locals, zones).map(([local, zone]) => ZonedTime.fromLocal(local, zone)),
  locals.map(FloatingTime.fromLocal),
  locals.map(CalendarDate.fromLocal),
);
const durations = fc.record({ days: fc.nat(2), seconds: fc.constantFrom(0, 1800, 3600, 100_000) });
const overrides = fc.record({
  index: fc.nat(11),
  start: times,
  duration: durations,
  thisAndFuture: fc.boolean(),
  status: fc.constantFrom(null, null, null, 'CANCELLED'),
});
const rules = fc.constantFrom('DAILY;COUNT=20', 'WEEKLY;BYDAY=SA,SU;UNTIL=20270601', 'DAILY;INTERVAL=2;COUNT=12');

const allSeries = fc
  .record({
    uid: fc.uuid(),
    start: times,
    duration: durations,
    rule: rules,
    changes: fc.array(overrides, { maxLength: 4 }),
  })
  .map(({ uid, start, duration, rule, changes }) => {
    const recurrence = Recurrence.parse(`RRULE:FREQ=${rule}`, { start });
    const starts = [...recurrence];
    const changed = changes.map(({ index, ...fields }) =>
      Entry.create({ uid, recurrenceId: starts[index], ...fields }),
    );
    return new Series([Entry.create({ uid, start, duration, recurrence }), ...changed]);
  });

const spell = (occurrences: Iterable<Occurrence>) =>
  Array.from(occurrences, ({ uid, recurrenceId, start, end }) => `${uid} ${recurrenceId} ${start} ${end}`);

it('gives in a window exactly what filtering all occurrences gives', () => {
  const property = fc.property(
    allSeries,
    zones,
    fc.nat(40),
    fc.boolean(),
    fc.integer({ min: -2, max: 2 }),
    fc.nat(100),
    (series, zone, index, atEnd, nudge, halfHours) => {
      const all = [...series.occurrences({ zone })];
      const edge = all[index % all.length]?.[atEnd ? 'end' : 'start'].instantIn(zone) ?? MARCH;
      const [near, width] = [edge + (nudge * HOUR) / 2, ((halfHours + 1) * HOUR) / 2];
      for (const [from, to] of [
        [near, near + width],
        [near - width, near],
      ]) {
        const expected = all.filter(
          ({ start, end }) =>
            start.instantIn(zone) < to && (end.instantIn(zone) > from || start.instantIn(zone) >= from),
        );
        const found = series.occurrences({ from: new Date(from), to: new Date(to), zone });
        expect(spell(found).sort()).toEqual(spell(expected).sort());
      }
    },
  );
  fc.assert(property, settings);
});

it('lists occurrences by start, within the span, each as its instance has it', () => {
  const property = fc.property(allSeries, zones, (series, zone) => {
    const all = [...series.occurrences({ zone })];
    const starts = all.map(({ start }) => start.instantIn(zone));
    expect(starts).toEqual(starts.toSorted((one, other) => one - other));
    const span = series.span();
    for (const occurrence of all) {
      const { recurrenceId, start, end } = occurrence;
      expect(span && span.from < start.instantIn(zone) && end.instantIn(zone) < (span.to ?? 0)).toBe(true);
      const alone = new Series([series.instance(recurrenceId)]);
      expect(Array.from(alone.occurrences(), (one) => [one.start.equals(start), one.end.equals(end)])).toEqual([
        [true, true],
      ]);
    }
  });
  fc.assert(property, { ...settings, numRuns: 150 });
});

it('finds no change between a series and its stored copy', () => {
  const property = fc.property(allSeries, (series) => {
    const copy = new Series(series.entries.map((entry) => Entry.fromStored(entry.toStored())));
    expect(compareSeries(series, copy)).toEqual([]);
  });
  fc.assert(property, { ...settings, numRuns: 100 });
});

it('limits an agenda to its first occurrences, whatever the order of the sources', async () => {
  const property = fc.asyncProperty(
    fc.array(allSeries, { maxLength: 6 }),
    zones,
    fc.nat(40),
    async (list, zone, limit) => {
      const window = { from: new Date(MARCH + 3 * DAY), zone };
      const whole = await agenda([list], window);
      expect(spell(whole).sort()).toEqual(list.flatMap((series) => spell(series.occurrences(window))).sort());
      const instants = (occurrences: Occurrence[]) => occurrences.map(({ start }) => start.instantIn(zone));
      expect(instants(await agenda([list.toReversed()], { ...window, limit }))).toEqual(
        instants(whole).slice(0, limit),
      );
    },
  );
  await fc.assert(property, { ...settings, numRuns: 100 });
});
