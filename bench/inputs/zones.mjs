const EUROPE = { summer: { month: 3, day: '-1SU' }, winter: { month: 10, day: '-1SU' } };
const AMERICA = { summer: { month: 3, day: '2SU' }, winter: { month: 11, day: '1SU' } };

/** `offset` is the winter's, in hours. */
export const ZONES = [
  { iana: 'Europe/Berlin', windows: 'W. Europe Standard Time', offset: 1, ...EUROPE },
  { iana: 'Europe/Paris', windows: 'Romance Standard Time', offset: 1, ...EUROPE },
  { iana: 'Europe/London', windows: 'GMT Standard Time', offset: 0, ...EUROPE },
  { iana: 'Europe/Helsinki', windows: 'FLE Standard Time', offset: 2, ...EUROPE },
  { iana: 'America/New_York', windows: 'Eastern Standard Time', offset: -5, ...AMERICA },
  { iana: 'America/Chicago', windows: 'Central Standard Time', offset: -6, ...AMERICA },
];

const offsetText = (hours) => `${hours < 0 ? '-' : '+'}0${Math.abs(hours)}00`;

export function vTimezone(name, { offset, summer, winter }, since) {
  const observance = (kind, { month, day }, from, to) => [
    `BEGIN:${kind}`,
    `DTSTART:${since}0101T0${summer === EUROPE.summer ? 1 + from : 2}0000`,
    `TZOFFSETFROM:${offsetText(from)}`,
    `TZOFFSETTO:${offsetText(to)}`,
    `RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=${day};BYMONTH=${month}`,
    `END:${kind}`,
  ];
  return [
    'BEGIN:VTIMEZONE',
    `TZID:${name}`,
    ...observance('STANDARD', winter, offset + 1, offset),
    ...observance('DAYLIGHT', summer, offset, offset + 1),
    'END:VTIMEZONE',
  ];
}
