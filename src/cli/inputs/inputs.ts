import { closeSync, createReadStream, fstatSync, openSync, statSync } from 'node:fs';
import { LimitError, type Limits } from '../../limits.js';
import { causeOf, EXIT, Failure, reportFailure, usageFailure } from '../failure.js';
import { type FoundFile, filesUnder } from './folders.js';
import { splitMbox, startsLikeMbox } from './mbox.js';
import type { Progress } from './progress.js';
import { fileSource, type Source, streamSource } from './source.js';

/** Where a mail came from. */
export interface Origin {
  /** The argument as typed. */
  readonly file: string;
  /** The file, where the argument is a folder. */
  readonly path?: string;
  /** The mail's number in an mbox, from 1. */
  readonly position?: number;
}

/** One mail or bare calendar. */
export interface Input {
  readonly origin: Origin;
  /** Null past the size limit. */
  readonly bytes: Buffer | null;
}

export interface InputSettings {
  readonly sizeLimit: number;
  /** Whether a file or pipe is one mail even if it looks like an mbox. */
  readonly oneMail?: boolean;
  readonly progress?: Progress;
}

/** The arguments, or standard input if there are none and something is piped in. */
export function orStandardInput(files: readonly string[]): readonly string[] {
  if (files.length > 0) return files;
  if (process.stdin.isTTY) throw usageFailure('There is nothing to read.', 'Name a file or folder, or pipe a mail in.');
  return ['-'];
}

/** The mails in files, folders and standard input (`-`), one at a time. What cannot be read is reported and skipped. */
export async function* readInputs(files: readonly string[], settings: InputSettings): AsyncGenerator<Input> {
  settings.progress?.expect(() => totalSize(files));
  for (const file of files) {
    for (const { path, inMaildir } of filesOf(file, reportUnreadable)) {
      const origin = path === file ? { file } : { file, path };
      try {
        yield* readFile(origin, inMaildir ? { ...settings, oneMail: true } : settings);
      } catch (error) {
        reportUnreadable(error, path);
      }
    }
  }
}

/** The one mail or calendar in a file, for a command that cannot go on without it. */
export async function readOneInput(file: string, limits: Limits): Promise<Input & { readonly bytes: Buffer }> {
  const name = nameOf({ file });
  try {
    for await (const { origin, bytes } of readFile({ file }, { sizeLimit: limits.messageSize })) {
      if (bytes === null) throw new LimitError('messageSize', limits.messageSize);
      if (origin.position === undefined) return { origin, bytes };
      break;
    }
  } catch (error) {
    throw error instanceof LimitError ? error : new Failure(EXIT.noInput, `${name}: ${causeOf(error)}`);
  }
  throw severalMails(name);
}

/** Where a UID or a file may be named, a file wins, so that no sender's UID can take its place. */
export function isFile(argument: string): boolean {
  try {
    return argument === '-' || !statSync(argument).isDirectory();
  } catch {
    // A UID may be longer than any path, or lead through a file.
    return false;
  }
}

export function severalMails(name: string): Failure {
  return usageFailure(
    `${name}: It holds several mails.`,
    'Take them in with imip process, then name the event by its UID.',
  );
}

/** How a person would name the mail: `inbox.mbox #3`. */
export function nameOf({ file, path, position }: Origin): string {
  const name = path ?? (file === '-' ? 'standard input' : file);
  return position === undefined ? name : `${name} #${position}`;
}

/** The file that holds this mail and no other. A pipe, such as the shell's `<(…)`, is gone once it is read. */
export function fileToReadAgain({ file, path = file, position }: Origin): string | undefined {
  return position !== undefined || /^(?:-$|\/dev\/(?:fd\/|stdin$)|\/proc\/self\/fd\/)/.test(path) ? undefined : path;
}

/** Whether the mail is one of those in a folder or an mbox, rather than named by itself. */
export function isInCollection({ path, position }: Origin): boolean {
  return path !== undefined || position !== undefined;
}

async function* readFile(origin: Origin, settings: InputSettings): AsyncGenerator<Input> {
  const path = origin.path ?? origin.file;
  if (path === '-') return yield* readSource(streamSource(process.stdin), origin, settings);
  const descriptor = openSync(path, 'r');
  try {
    const status = fstatSync(descriptor);
    const source = status.isFile()
      ? fileSource(descriptor, status.size)
      : streamSource(createReadStream(path, { fd: descriptor, autoClose: false }));
    yield* readSource(source, origin, settings);
  } finally {
    closeSync(descriptor);
  }
}

async function* readSource(source: Source, origin: Origin, settings: InputSettings): AsyncGenerator<Input> {
  const { sizeLimit, oneMail, progress } = settings;
  if (oneMail || !(await startsLikeMbox(source))) {
    const bytes = (source.size ?? 0) > sizeLimit ? null : await source.read(0, sizeLimit + 1);
    source.forget(Infinity);
    progress?.advance(source.size ?? 0);
    yield { origin, bytes: bytes && bytes.length <= sizeLimit ? bytes : null };
    return;
  }
  let done = 0;
  for await (const { bytes, position, end } of splitMbox(source, sizeLimit)) {
    progress?.advance(end - done);
    done = end;
    yield { origin: position === null ? origin : { ...origin, position }, bytes };
  }
}

function filesOf(file: string, onError: (error: unknown, path: string) => void): Iterable<FoundFile> {
  try {
    if (file !== '-' && statSync(file).isDirectory()) return filesUnder(file, onError);
    return [{ path: file, inMaildir: false }];
  } catch (error) {
    onError(error, file);
    return [];
  }
}

/** Null where a pipe is among the inputs, or a file is gone. */
function totalSize(files: readonly string[]): number | null {
  let total = 0;
  for (const file of files) {
    for (const { path } of filesOf(file, () => {})) {
      const status = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false });
      if (!status?.isFile()) return null;
      total += status.size;
    }
  }
  return total;
}

function reportUnreadable(error: unknown, path: string): void {
  reportFailure(new Failure(EXIT.noInput, causeOf(error)), path);
}
