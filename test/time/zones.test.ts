import fc from 'fast-check';
import { IANAZone } from 'luxon';
import moment from 'moment-timezone';
import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  DAY,
  fixedZone,
  HOUR,
  MINUTE,
  parseTime,
  systemZone,
  toZone,
  transitionsBetween,
  utc,
  zoneFromTransitions,
} from '../../src/time/index.js';
import { runtimeZone } from '../../src/time/runtime-zone.js';
import { tableZone } from '../../src/time/table-zone.js';
import { ianaNames, tableEntry, tableVersion } from '../../src/time/zone-table.js';

const settings = { seed: 5545, numRuns: 2000 };
/** Every release since 2024 agrees on these zones in these years. */
const settledZones = fc.constantFrom(
  ...['Europe/Berlin', 'Europe/Dublin', 'Europe/Moscow', 'America/New_York', 'America/Sao_Paulo', 'America/St_Johns'],
  ...['Africa/Casablanca', 'Asia/Kathmandu', 'Australia/Lord_Howe', 'Pacific/Apia', 'Pacific/Chatham'],
);
const SETTLED = [Date.UTC(1980, 0), Date.UTC(2024, 0)] as const;
const settledInstants = fc
  .integer({ min: SETTLED[0] / MINUTE, max: SETTLED[1] / MINUTE })
  .map((minutes) => minutes * MINUTE);

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('IANA zones', () => {
  it('follow rules that are newer than the runtime', () => {
    expect(parseTime('2027-01-15T10:00', 'America/Vancouver').instantIn(utc)).toBe(Date.parse('2027-01-15T17:00Z'));
  });

  it('match their source on both sides of every transition', () => {
    expect(tableVersion, 'run npm run generate:zones').toBe(moment.tz.dataVersion);
    expect(ianaNames().sort()).toEqual(moment.tz.names());
    const wrong = moment.tz.names().filter((name) => {
      const zone = tableZone(name, tableEntry(name));
      const { untils, offsets } = moment.tz.zone(name);
      const differs = (at: number, index: number) => Math.abs(zone.offsetAt(at) + offsets[index] * MINUTE) > 500;
      return (
        differs(Date.UTC(1700, 0), 0) ||
        untils.slice(0, -1).some((at, index) => differs(at - 1, index) || differs(at, index + 1))
      );
    });
    expect(wrong).toEqual([]);
  });

  it('agree with Luxon, which asks Intl', () => {
    const property = fc.property(settledZones, settledInstants, (name, instant) => {
      expect(toZone(name).offsetAt(instant) / MINUTE).toBeCloseTo(IANAZone.create(name).offset(instant));
    });
    fc.assert(property, settings);
  });

  it.each(['Europe/Berlin', 'Africa/Casablanca', 'Pacific/Apia'])('change in %s when Intl says so', (name) => {
    const years = [Date.UTC(2009, 0), Date.UTC(2014, 0)] as const;
    expect(transitionsBetween(toZone(name), ...years)).toEqual(transitionsBetween(runtimeZone(name), ...years));
  });

  it('place a wall clock near any change as RFC 5545 §3.3.5 says', () => {
    const property = fc.property(settledZones, fc.nat(), fc.integer({ min: -12, max: 12 }), (name, pick, quarters) => {
      const zone = toZone(name);
      const changes = transitionsBetween(zone, ...SETTLED);
      const { at, offsetBefore, offsetAfter } = changes[pick % changes.length];
      const local = at + offsetBefore + quarters * 15 * MINUTE;
      const isOnlyAfter = local - offsetBefore >= at && local - offsetAfter >= at;
      expect(zone.toInstant(local)).toBe(local - (isOnlyAfter ? offsetAfter : offsetBefore));
    });
    fc.assert(property, settings);
  });

  it('keep their rules for ever', () => {
    expect(`${parseTime('9999-07-01T12:00', 'Europe/Berlin')}`).toBe('9999-07-01T12:00:00+02:00');
  });

  it('come from the runtime when its data is newer', async () => {
    vi.spyOn(process, 'versions', 'get').mockReturnValue({ ...process.versions, tz: '2999a' });
    vi.resetModules();
    const { ianaZone, zoneDataVersion } = await import('../../src/time/iana.js');
    const winter = Date.parse('2027-01-15T17:00Z');
    expect(zoneDataVersion()).toBe('2999a');
    expect(ianaZone('America/Vancouver')?.offsetAt(winter)).toBe(
      IANAZone.create('America/Vancouver').offset(winter) * MINUTE,
    );
    expect([ianaZone('BST'), ianaZone('Europe/Atlantis')]).toEqual([null, null]);
  });
});

describe('a zone from yearly transitions', () => {
  function summerTime(lastYear: number) {
    const asked = new Set<number>();
    const transitionsIn = (year: number) => {
      asked.add(year);
      const autumn = { at: Date.UTC(year, 9, 1), offsetBefore: 2 * HOUR, offsetAfter: HOUR };
      const spring = { at: Date.UTC(year, 3, 1), offsetBefore: HOUR, offsetAfter: 2 * HOUR };
      return year < lastYear ? [autumn, spring] : year === lastYear ? [spring] : [];
    };
    return { asked, zone: zoneFromTransitions('Custom', HOUR, transitionsIn, 1601) };
  }

  it('does not walk the centuries since 1601', () => {
    const { zone, asked } = summerTime(Infinity);
    expect([zone.offsetAt(Date.UTC(2027, 0)), zone.offsetAt(Date.UTC(2027, 6))]).toEqual([HOUR, 2 * HOUR]);
    expect(asked.size).toBeLessThan(5);
  });

  it('has its first offset before its rules and its last after them, in any order of asking', () => {
    const property = fc.property(fc.array(fc.integer({ min: 1500, max: 2200 })), (years) => {
      const { zone } = summerTime(2011);
      for (const year of years) expect(zone.offsetAt(Date.UTC(year, 0, 5))).toBe(year > 2011 ? 2 * HOUR : HOUR);
    });
    fc.assert(property, { ...settings, numRuns: 100 });
  });
});

describe('other zones', () => {
  it('may be a fixed offset of less than a day', () => {
    expect([fixedZone(-3.5 * HOUR).id, fixedZone(0)]).toEqual(['UTC-03:30', utc]);
    expect(() => fixedZone(DAY)).toThrow(/less than a day/);
  });

  it.each(['Asia/Tokyo', ':Asia/Tokyo', '/usr/share/zoneinfo/Asia/Tokyo', 'JST-9'])('follow TZ=%s', (setting) => {
    vi.stubEnv('TZ', setting);
    expect(systemZone().offsetAt(Date.UTC(2027, 0))).toBe(9 * HOUR);
  });
});
