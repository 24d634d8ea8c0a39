import { type Attendee, type Entry, isMailAddress } from '../../ical/index.js';

const TASK_ONLY = ['COMPLETED', 'IN-PROCESS'];
const STATUSES = ['ACCEPTED', 'DECLINED', 'TENTATIVE', 'DELEGATED', ...TASK_ONLY];
const MOST_DELEGATES = 20;
const LONGEST_COMMENT = 2000;

export type Status = Pick<Attendee, 'address' | 'partstat'> &
  Partial<Pick<Attendee, 'name' | 'delegatedTo' | 'comment'>>;

/** The entry of an answer: what it is about, one attendee's status, and a task's progress. */
export function answerEntry(about: Entry, status: Status, sequence: number, kept: readonly string[] = []): Entry {
  const { address, name, delegatedTo = [], comment } = status;
  // RFC 5545 §3.2.12: an unknown status counts as NEEDS-ACTION.
  const isKnown =
    STATUSES.includes(status.partstat) && (about.type === 'VTODO' || !TASK_ONLY.includes(status.partstat));
  const partstat = isKnown ? status.partstat : 'NEEDS-ACTION';
  const attendee = {
    address,
    name,
    partstat,
    delegatedTo: partstat === 'DELEGATED' ? delegatedTo.filter(isMailAddress).slice(0, MOST_DELEGATES) : [],
    comment: comment?.trim().slice(0, LONGEST_COMMENT) || null,
  };
  const component = about.component.only('UID', 'RECURRENCE-ID', 'PERCENT-COMPLETE', 'COMPLETED', ...kept);
  return about.withComponent(component).with({ sequence, attendees: [attendee] });
}
