import cldr from 'cldr-core/supplemental/windowsZones.json' with { type: 'json' };
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findZone, toZone } from '../../src/time/index.js';
import { abbreviations, otherWindowsNames, zonesByStandardOffset } from '../../src/time/names/known-names.js';
import { windowsIds } from '../../src/time/zone-table.js';

it.each([
  [' europe/berlin ', 'Europe/Berlin'],
  ['Asia/Calcutta', 'Asia/Calcutta'],
  ['Etc/UTC', 'UTC'],
  ['Etc/GMT-2', 'Etc/GMT-2'],
  ['America/New York', 'America/New_York'],
  ['US-Eastern', 'US/Eastern'],
  ['/mozilla.org/20050126_1/America/Argentina/Salta', 'America/Argentina/Salta'],
  ['/freeassociation.sourceforge.net/Tzfile/Europe/Vienna', 'Europe/Vienna'],
  ['tzone://Microsoft/Utc', 'UTC'],
  ['GMT Standard Time', 'Europe/London'],
  ['pacific daylight time', 'America/Los_Angeles'],
  ['Central Standard Time (Mexico)', 'America/Mexico_City'],
  ['Mexico Standard Time', 'America/Mexico_City'],
  ['Mexico Standard Time 2', 'America/Chihuahua'],
  ['Eastern Time (US & Canada)', 'America/New_York'],
  ['(UTC+01:00) Amsterdam, Berlin, Bern, Rom, Stockholm, Wien', 'Europe/Berlin'],
  ['(UTC+01:00) Bruxelles, Copenhague, Madrid, Paris', 'Europe/Paris'],
  ['(GMT+02.00) Helsinki/Riga/Tallinn', 'Europe/Helsinki'],
  ['(GMT) Greenwich Mean Time : Dublin, Edinburgh, Lisbon, London', 'Europe/London'],
  ['(UTC-07:00) Chihuahua, La Paz, Mazatlan', 'America/Mazatlan'],
  ['(UTC-04:00) Georgetown, La Paz, Manaus, San Juan', 'America/La_Paz'],
  ['(UTC-03:00) Brasília', 'America/Sao_Paulo'],
  ['(UTC-11:00) Coordinated Universal Time-11', 'UTC-11:00'],
  ['(UTC+09:00) 大阪、札幌、東京', 'UTC+09:00'],
  ['"Chennai\\, Kolkata\\, Mumbai\\, New Delhi"', 'Asia/Kolkata'],
  ['GMT -0800 (Standard) / GMT -0700 (Daylight)', 'America/Los_Angeles'],
  ['GMT +0530 (Standard) / GMT +0530 (Daylight)', 'UTC+05:30'],
  ['(GMT-11:00) Midway Island, Samoa', 'Pacific/Pago_Pago'],
  ['(GMT+03:00) Minsk', 'Europe/Minsk'],
  ['(GMT+02:00) Istanbul', 'Europe/Istanbul'],
  ['(UTC+05:00) Ekaterinburg (RTZ 4)', 'Asia/Yekaterinburg'],
  ['W. Europe', 'Europe/Berlin'],
  ['Eastern', 'America/New_York'],
  ['FLE', 'Europe/Kyiv'],
  ['ZE5B', 'UTC+05:30'],
  ['ZW3', 'UTC-03:00'],
  ['pdt', 'America/Los_Angeles'],
  ['UTC+01', 'UTC+01:00'],
  ['GMT-3:30', 'UTC-03:30'],
  ['+0545', 'UTC+05:45'],
])('reads %s as %s', (name, id) => {
  expect(findZone(name)?.id).toBe(id);
});

it.each([
  '',
  'Unknown',
  'Customized Time Zone 1',
  'tzone://Microsoft/Custom',
  'Mars/Paris',
  'UTC+24',
  '10',
  '__proto__',
  'CST',
])('does not guess at "%s"', (name) => {
  expect(findZone(name)).toBeNull();
});

it('knows every Windows id, with and without "Standard Time"', () => {
  const { mapTimezones } = cldr.supplemental.windowsZones;
  const ids = mapTimezones.filter(({ mapZone }) => mapZone._territory === '001').map(({ mapZone }) => mapZone._other);
  expect(new Set(windowsIds().map(([name]) => name))).toEqual(new Set(ids));
  for (const [name, id] of windowsIds()) {
    const [winter, summer] = [Date.UTC(2027, 0), Date.UTC(2027, 6)];
    const offsets = (one: string) => [toZone(one).offsetAt(winter), toZone(one).offsetAt(summer)];
    expect(offsets(name), name).toEqual(offsets(id));
    if (!name.startsWith('GMT')) expect(offsets(name.replace(' Standard Time', '')), name).toEqual(offsets(id));
  }
});

it('lists only zones that exist', () => {
  const ids = [...abbreviations.values(), ...zonesByStandardOffset.values(), ...Object.keys(otherWindowsNames)];
  expect(ids.map((id) => findZone(id)?.id)).toEqual(ids);
});

it("puts the caller's aliases first, and does not remember them", () => {
  const aliases = { 'Head Office': 'Tokyo Standard Time', CET: 'UTC+01' };
  expect([findZone('head office', aliases)?.id, findZone('CET', aliases)?.id]).toEqual(['Asia/Tokyo', 'UTC+01:00']);
  expect([findZone('Head Office'), findZone('CET')?.id]).toEqual([null, 'CET']);
});

it('says why a name is refused', () => {
  expect(() => toZone('IST')).toThrow(/several time zones.*Asia\/Kolkata/);
  expect(() => toZone('Atlantis')).toThrow(/not a known time zone/);
});

it('never throws on a name', () => {
  const pieces = fc.array(fc.oneof(fc.string(), fc.constantFrom('(GMT', '+25', ')', '/', 'Europe', '=', '\n', '-0')));
  fc.assert(
    fc.property(pieces, (list) => findZone(list.join('')) !== undefined),
    { seed: 5545, numRuns: 1000 },
  );
});
