import { ImipError } from '../errors.js';
import { systemZone, type Time, ZonedTime } from '../time/index.js';
import { isTime, quoted } from './parts.js';
import { Rule } from './rule.js';

// Checks for callers whom no compiler watches. Without them a wrong type would give wrong dates instead of an error.

export function checkTime(time: Time, role: string): Time {
  if (isTime(time)) return time;
  throw wrong(role, "a time from imip/time, such as parseTime('2027-02-02T10:00', 'Europe/Berlin')", time);
}

export function checkRule(rule: Rule): Rule {
  if (rule instanceof Rule) return rule;
  throw wrong('A rule', "a Rule, such as Rule.parse('FREQ=WEEKLY')", rule);
}

export function instantOf(date: Date): number {
  const instant = date instanceof Date ? date.getTime() : Number.NaN;
  if (Number.isNaN(instant)) throw wrong('An instant', 'a valid Date', date);
  return instant;
}

/** A `Date` is read on the system's clocks. */
export function toTime(time: Time | Date): Time {
  return time instanceof Date ? ZonedTime.fromInstant(instantOf(time), systemZone()) : checkTime(time, 'An occurrence');
}

function wrong(role: string, expected: string, given: unknown): ImipError {
  return new ImipError('invalid-argument', `${role} must be ${expected}, not ${quoted(given)}.`);
}
