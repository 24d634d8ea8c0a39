// Writes the zone tables from moment-timezone's IANA data and CLDR's Windows names.
// Run it after updating either package: npm run generate:zones
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const moment = require('moment-timezone');
const packed = require('moment-timezone/data/packed/latest.json');
const { windowsZones } = require('cldr-core/supplemental/windowsZones.json').supplemental;

const DAY = 86_400_000;
/** moment-timezone spells out lasting rules for centuries; a zone that still changes after this year has such rules. */
const FAR_YEAR = 2400;

const yearOf = (transition) => new Date(transition.at).getUTCFullYear();
const toSeconds = (minutesWest) => Math.round(-minutesWest * 60) + 0;

function transitionsOf({ untils, offsets }) {
  return untils
    .slice(0, -1)
    .map((at, index) => ({ at, before: toSeconds(offsets[index]), after: toSeconds(offsets[index + 1]) }))
    .filter(({ before, after }) => before !== after);
}

/** Describes transitions a year apart as "the first such weekday on or after a date, at a time in UTC". */
function fitRule(transitions) {
  const monthAndDay = ({ at }) => new Date(at).toISOString().slice(5, 10);
  const [month, day] = transitions.map(monthAndDay).sort()[0].split('-').map(Number);
  const { at, after } = transitions[0];
  return { month, day, weekday: new Date(at).getUTCDay() || 7, seconds: (at % DAY) / 1000, offset: after };
}

function applyRule({ month, day, weekday, seconds }, year) {
  const earliest = new Date(Date.UTC(year, month - 1, day));
  return earliest.getTime() + ((weekday - earliest.getUTCDay() + 7) % 7) * DAY + seconds * 1000;
}

/** Splits the transitions into those to list and the yearly rules that give all later ones. */
function separateRules(name, transitions) {
  const far = transitions.filter((transition) => yearOf(transition) >= FAR_YEAR);
  if (far.length === 0) return { listed: transitions, rules: [] };
  const rules = [0, 1].map((half) => fitRule(far.filter((_, index) => index % 2 === half)));
  const lastYear = yearOf(transitions.at(-1));
  const lastIrregular = transitions.findLastIndex(({ at, after }, index) => {
    const fromEnd = transitions.length - 1 - index;
    const rule = rules[1 - (fromEnd % 2)];
    return at !== applyRule(rule, lastYear - Math.floor(fromEnd / 2)) || after !== rule.offset;
  });
  if (lastIrregular >= transitions.length - far.length) throw new Error(`No two yearly rules describe ${name}.`);
  // The first regular transition is listed too: the rules take over from it.
  return { listed: transitions.slice(0, lastIrregular + 2), rules };
}

const digits = (number) => (number === 0 ? '' : number.toString(36));
/** Quarter hours, or a point and seconds. */
const span = (seconds) => (seconds % 900 === 0 ? (seconds / 900).toString(36) : `.${seconds.toString(36)}`);

/** Either what came before 1970, or all since. Times are local, in which neighbours change alike and so compress well. */
function encodeZone(zone, isEarly) {
  const [early = [], recent = []] = [true, false].map((side) =>
    transitionsOf(zone).filter(({ at }) => at <= 0 === side),
  );
  const { listed, rules } = separateRules(zone.name, isEarly ? early : recent);
  const first = (isEarly ? undefined : early.at(-1)?.after) ?? toSeconds(zone.offsets[0]);
  const changes = listed.map(({ at, before, after }) => {
    const day = Math.floor((at + before * 1000) / DAY);
    return { day, time: at / 1000 + before - day * 86_400, shift: after - before };
  });
  const steps = changes.map(({ day, time, shift }, index) => {
    const model = changes[index - 2] ?? { day: changes[index - 1]?.day ?? 0, time: 0, shift: index ? -3600 : 3600 };
    const unlike = [time === model.time ? '' : span(time), shift === model.shift ? '' : span(shift)];
    return [digits(day - model.day - 364), ...unlike].join(',').replace(/,+$/, '');
  });
  const yearly = rules.map(({ month, day, weekday, seconds, offset }, index) => {
    const before = rules[1 - index].offset;
    return [month, day, weekday, seconds + before, offset - before].map((number, at) =>
      (at < 3 ? digits : span)(number),
    );
  });
  return [[span(first), ...steps], ...yearly].map((field) => field.join(' ')).join('|');
}

const zones = packed.zones.map((source) => moment.tz.unpack(source));
const links = Object.fromEntries(packed.links.map((link) => link.split('|').reverse()));
const currentNames = new Set(packed.countries.flatMap((country) => country.split('|')[1].split(' ')));

/** CLDR keeps a zone's first name for ever (Asia/Calcutta), where IANA has moved on (Asia/Kolkata). */
function currentName(name) {
  const targetOf = (link) => links[link] ?? link;
  if (currentNames.has(name)) return name;
  return [...currentNames].sort().find((current) => targetOf(current) === targetOf(name)) ?? name;
}

const windowsIds = windowsZones.mapTimezones
  .map(({ mapZone }) => mapZone)
  .filter((zone) => zone._territory === '001')
  .map((zone) => [zone._other, currentName(zone._type)]);

/** One plain string loads faster than an object or a template literal. Its lines are continued, for the sake of diffs. */
function table(name, comment, lines) {
  return `/** ${comment} */\nexport const ${name}: string = '\\n\\\n${lines.map((line) => `${line}\\n\\\n`).join('')}';\n`;
}

function withWindowsId(name) {
  const ids = windowsIds.filter(([, meant]) => meant === name).map(([id]) => `@${id}`);
  if (ids.length > 1) throw new Error(`The table has room for one Windows id for ${name}.`);
  return [name, ...ids];
}

function lineOf(zone) {
  const names = [zone.name, ...Object.keys(links).filter((link) => links[link] === zone.name)];
  return `;${names.flatMap(withWindowsId).join(';')};=${encodeZone(zone, false)}`;
}

/** By area, and there by changes: like lines compress better side by side. */
const sortKey = (line) => line.replace(/[/=].*=|=/, ' ');
const lines = zones.map(lineOf).sort((one, other) => (sortKey(one) + one < sortKey(other) + other ? -1 : 1));

const sections = [
  `// Made by scripts/zone-table.mjs from the IANA time zone database (public domain), as packed by moment-timezone,
// and from Unicode CLDR's windowsZones (copyright Unicode, Inc., Unicode License v3). Do not edit.

export const tableVersion: string = '${packed.version}';\n`,
  table('zoneLines', 'From 1970 on. zone-table.ts describes the names, and table-zone.ts the changes.', lines),
];
writeFileSync(new URL('../src/time/zone-table.generated.ts', import.meta.url), sections.join('\n'));

const early = [
  '// Made by scripts/zone-table.mjs from the IANA time zone database (public domain), as packed by moment-timezone.\n',
  table(
    'earlyZones',
    'Up to 1970, encoded like the later years.',
    zones.map((zone) => `${zone.name}=${encodeZone(zone, true)}`),
  ),
];
writeFileSync(new URL('../src/runtime/early-zones.generated.ts', import.meta.url), early.join('\n'));
