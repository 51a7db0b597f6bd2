import { join } from 'node:path';
import { safeSessionName } from '../../vlbi/formats/session/names.js';
import { printNotice } from './output.js';

/** Gives each session of one command its own folder. */
export class SessionFolders {
  private readonly timesNamed = new Map<string, number>();

  constructor(private readonly out: string) {}

  /** A second input of one name goes to NAME.2, which no database can be called. Some file systems ignore case. */
  next(file: string, session: string): string {
    const name = safeSessionName(session) ?? 'session';
    const count = (this.timesNamed.get(name.toLowerCase()) ?? 0) + 1;
    this.timesNamed.set(name.toLowerCase(), count);
    const folder = join(this.out, count === 1 ? name : `${name}.${count}`);
    if (count > 1) printNotice(`${file} is ${name} too, like an earlier file, so its results go to ${folder}.`);
    return folder;
  }
}
