import { CommanderError } from 'commander';
import { type ErrorCode, ImipError, messageOf } from '../errors.js';
import { LimitError } from '../limits.js';
import { warn } from './terminal/output.js';

/** The codes of sysexits(3), which mail servers understand. */
export const EXIT = {
  usage: 64,
  data: 65,
  noInput: 66,
  unavailable: 69,
  software: 70,
  cannotCreate: 73,
  tryLater: 75,
  notAllowed: 77,
} as const;

const EXIT_BY_CODE: Readonly<Record<ErrorCode, number>> = {
  'invalid-argument': EXIT.usage,
  'invalid-data': EXIT.data,
  unsupported: EXIT.data,
  'limit-exceeded': EXIT.data,
  'not-found': EXIT.noInput,
  'not-allowed': EXIT.notAllowed,
  'missing-package': EXIT.unavailable,
  unavailable: EXIT.tryLater,
};

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file or folder.',
  ENOTDIR: 'A part of the path is not a folder.',
  EEXIST: 'A file of that name is in the way.',
  EISDIR: 'This is a folder, and a file is needed.',
  EACCES: 'Permission is denied.',
  ENOSPC: 'The disk is full.',
  EROFS: 'The file system is read-only.',
};

/** A failure of the command itself. The message names the cause; `advice` is the way out, a line each. */
export class Failure extends Error {
  constructor(
    readonly exitCode: number,
    message: string,
    readonly advice: readonly string[] = [],
  ) {
    super(message);
  }
}

/** The command line is wrong. */
export function usageFailure(message: string, ...advice: string[]): Failure {
  return new Failure(EXIT.usage, message, advice);
}

/** For `catch`: puts the file's name before a complaint about its data. */
export function blamingFile(name: string | undefined): (error: unknown) => never {
  return (error) => {
    if (name === undefined || !(error instanceof ImipError) || error.code !== 'invalid-data') throw error;
    throw new Failure(EXIT.data, `${name}: ${error.message}`);
  };
}

/** An error's message, with those of the operating system put into words. */
export function causeOf(error: unknown): string {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return SYSTEM_CAUSES[code] ?? messageOf(error);
}

/** Sets the exit code without ending the run. "Try again later" outranks the rest; otherwise the first one stays. */
export function setExitCode(code: number): void {
  if (!process.exitCode || code === EXIT.tryLater) process.exitCode = code;
}

/** Says on standard error what went wrong, with `subject` (a file's name) before it, and sets the exit code. */
export function reportFailure(error: unknown, subject?: string): void {
  if (error instanceof CommanderError) {
    if (error.exitCode !== 0) setExitCode(EXIT.usage);
    return;
  }
  // A reader such as `head` may leave early. Whatever was printed is already committed, so there is nothing to undo.
  if (isClosedPipe(error)) process.exit();
  const { exitCode, message, advice } = asFailure(error);
  warn(subject === undefined ? message : `${subject}: ${message}`, ...advice);
  if (process.env.IMIP_DEBUG) console.error(error);
  setExitCode(exitCode);
}

export function isClosedPipe(error: unknown): boolean {
  return error instanceof Error && 'code' in error && error.code === 'EPIPE';
}

function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof LimitError)
    return new Failure(EXIT.data, error.message, [`Raise it with --max ${error.limit}=N.`]);
  if (error instanceof ImipError) return new Failure(EXIT_BY_CODE[error.code], error.message);
  if (error instanceof Error && 'syscall' in error) return new Failure(EXIT.tryLater, causeOf(error));
  return new Failure(EXIT.software, messageOf(error), ['This is a fault in imip. Set IMIP_DEBUG=1 to see where.']);
}
