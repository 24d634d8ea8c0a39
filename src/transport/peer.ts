import { ImipError } from '../errors.js';

/** Loads an optional package, or says how to get it. */
export async function importPeer<Module>(name: string, task: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    if (Object(error).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new ImipError('missing-package', `${task} needs the package ${name}. Run: npm install ${name}`, {
      cause: error,
    });
  }
}
