import { ImipError } from '../errors.js';

export function transactionEnded(): ImipError {
  return new ImipError('invalid-argument', 'This transaction has ended. Await every write before `work` returns.');
}

export function storeClosed(): ImipError {
  return new ImipError('unavailable', 'This store has been closed.');
}
