import type { Bytes } from '#runtime';
import type { Notice, UnreadableNotice } from '../notices.js';
import type { OutlookMessage } from './message.js';
import { readMsg } from './msg/storages.js';
import type { Tally } from './tally.js';
import { readTnef } from './tnef/stream.js';

/** One of the two ways in which Outlook packs an item. */
export interface OutlookFormat {
  /** What notices call it. */
  readonly name: string;
  readonly converted: Notice;
  /** The code of all notices about damage. */
  readonly damageCode: UnreadableNotice['code'];
  /** Why it is not known what a file holds. */
  readonly unidentified: string;
  /** Null if the bytes are not in this format. `depth` is how deep they already lie. */
  readonly read: (bytes: Bytes, tally: Tally, depth: number) => OutlookMessage | null;
}

export const FORMATS = {
  tnef: {
    name: 'winmail.dat',
    converted: { code: 'tnef', message: "The calendar was converted from Outlook's winmail.dat." },
    damageCode: 'tnef-damaged',
    unidentified: 'The winmail.dat is too damaged to tell whether it holds a meeting.',
    read: readTnef,
  },
  msg: {
    name: '.msg file',
    converted: { code: 'msg', message: "The calendar was converted from Outlook's .msg file." },
    damageCode: 'outlook-msg',
    unidentified: 'The .msg file is too damaged to tell whether it holds a meeting, or is another old Office file.',
    read: readMsg,
  },
} as const satisfies Record<string, OutlookFormat>;
