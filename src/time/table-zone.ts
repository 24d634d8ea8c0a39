import { DAY, daysFromCivil, SECOND, weekdayOnOrAfter, yearOf } from './civil.js';
import { listedStretches, type Stretch, StretchZone, type Zone } from './zone.js';

/** A change of the clocks that comes every year. */
interface YearlyRule {
  instantIn(year: number): number;
  readonly offset: number;
}

/**
 * Decodes one zone of the generated table: `offsets|steps`, then `|rule|rule` if its clocks still change.
 *
 * - The offsets are seconds, and the first holds before any step.
 * - A step is, in base 36, one digit that picks an offset, then the seconds since the last step (or since 1970).
 * - A rule is `month day weekday seconds offset`: the first such weekday from that date on, at that time in UTC.
 *   The two rules give every transition after the last step.
 */
export function decodeZone(id: string, encoded: string): Zone {
  const [offsetField = '', stepField = '', ...ruleFields] = encoded.split('|');
  const choices = offsetField.split(' ').map((seconds) => Number(seconds) * SECOND);
  const starts = [-Infinity];
  const offsets = choices.slice(0, 1);
  let lastStep = 0;
  for (const step of stepField === '' ? [] : stepField.split(' ')) {
    lastStep += Number.parseInt(step.slice(1), 36) * SECOND;
    starts.push(lastStep);
    offsets.push(choices[Number.parseInt(step.charAt(0), 36)] ?? 0);
  }
  const listed = listedStretches(starts, offsets, Infinity);
  const [first, second] = ruleFields.map(decodeRule);
  if (!first || !second) return new StretchZone(id, listed);
  return new StretchZone(id, (epochMs) =>
    epochMs < lastStep ? listed(epochMs) : ruledStretch(first, second, epochMs),
  );
}

function decodeRule(field: string): YearlyRule {
  const [month = 1, day = 1, weekday = 7, seconds = 0, offset = 0] = field.split(' ').map(Number);
  return {
    instantIn: (year) => weekdayOnOrAfter(daysFromCivil(year, month, day), weekday) * DAY + seconds * SECOND,
    offset: offset * SECOND,
  };
}

function ruledStretch(first: YearlyRule, second: YearlyRule, epochMs: number): Stretch {
  const year = yearOf(epochMs);
  const early = first.instantIn(year);
  if (epochMs < early) return { from: second.instantIn(year - 1), to: early, offset: second.offset };
  const late = second.instantIn(year);
  if (epochMs < late) return { from: early, to: late, offset: first.offset };
  return { from: late, to: first.instantIn(year + 1), offset: second.offset };
}
