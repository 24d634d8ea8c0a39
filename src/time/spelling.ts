import { civilFromDays, DAY, HOUR, MINUTE, modulo, SECOND } from './civil.js';

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** The date of a wall clock: `2027-02-02`, or `20270202` with an empty separator. */
export function spellDate(localMs: number, separator: '-' | ''): string {
  const { year, month, day } = civilFromDays(Math.floor(localMs / DAY));
  const digits = `${Math.abs(year)}`.padStart(4, '0');
  return `${year < 0 ? '-' : ''}${digits}${separator}${twoDigits(month)}${separator}${twoDigits(day)}`;
}

function spellClock(localMs: number, separator: ':' | ''): string {
  const seconds = Math.floor(modulo(localMs, DAY) / SECOND);
  const hour = twoDigits(Math.floor(seconds / 3600));
  return `${hour}${separator}${twoDigits(Math.floor(seconds / 60) % 60)}${separator}${twoDigits(seconds % 60)}`;
}

/** `2027-02-02T10:00:00`, with milliseconds only where there are some. */
export function spellIso(localMs: number): string {
  const milliseconds = modulo(localMs, SECOND);
  const fraction = milliseconds === 0 ? '' : `.${`${milliseconds}`.padStart(3, '0')}`;
  return `${spellDate(localMs, '-')}T${spellClock(localMs, ':')}${fraction}`;
}

/** `20270202T100000` */
export function spellICalendar(localMs: number): string {
  return `${spellDate(localMs, '')}T${spellClock(localMs, '')}`;
}

/** `+01:00`, or iCalendar's `+0100` with an empty separator. Seconds are written only where there are some. */
export function formatOffset(offset: number, separator: ':' | '' = ':'): string {
  const size = Math.abs(offset);
  const seconds = Math.floor(size / SECOND) % 60;
  const parts = [Math.floor(size / HOUR), Math.floor(size / MINUTE) % 60, ...(seconds === 0 ? [] : [seconds])];
  return (offset < 0 ? '-' : '+') + parts.map(twoDigits).join(separator);
}

/** Someone's text, made short and harmless for an error message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
