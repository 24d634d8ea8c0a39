import { ImipError } from '../errors.js';
import type { Entity } from './entity.js';
import type { Reading } from './parse.js';

export interface ParsedMailLike {
  readonly headerLines: readonly { readonly key: string; readonly line: string }[];
}

export function isParsedMail(input: unknown): input is ParsedMailLike {
  return typeof input === 'object' && input !== null && 'headerLines' in input;
}

export function fromParsedMail(_mail: ParsedMailLike, _reading: Reading): Entity {
  throw new ImipError('unsupported', "mailparser's ParsedMail cannot be read yet. Pass the bytes of the mail.");
}
