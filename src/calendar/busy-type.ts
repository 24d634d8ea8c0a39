import type { Entry } from '../ical/index.js';
import { isCancelled } from './occurrence.js';

/**
 * What an entry makes of its owner's time, by TRANSP, STATUS (RFC 4791 §7.10) and the owner's answer. An invitation
 * that is not yet answered holds its time tentatively. Tasks and journal entries take no time.
 */
export function busyType(entry: Entry, isOwner: (address: string) => boolean): 'FREE' | 'BUSY' | 'BUSY-TENTATIVE' {
  if (entry.type !== 'VEVENT' || entry.transparent || isCancelled(entry)) return 'FREE';
  const answers = entry.attendees.filter(({ address }) => isOwner(address)).map(({ partstat }) => partstat);
  const isAway = (answer: string): boolean => answer === 'DECLINED' || answer === 'DELEGATED';
  const organizes = entry.organizer !== null && isOwner(entry.organizer.address);
  // Under an alias the owner may be listed twice, and has answered for one of them.
  const given = answers.filter((answer) => answer !== 'NEEDS-ACTION');
  if (given.length > 0 && given.every(isAway)) return 'FREE';
  const isCertain = given.includes('ACCEPTED') || (given.length === 0 && (organizes || answers.length === 0));
  return isCertain && entry.status !== 'TENTATIVE' ? 'BUSY' : 'BUSY-TENTATIVE';
}
