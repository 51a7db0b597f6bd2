import { DEFAULT_AGENCY } from './write-parts.js';

export interface SolutionCode {
  /** Three characters, such as gsf. */
  centre?: string;
  /** Five characters, such as 2020a. */
  solution?: string;
}

const safe = (text: string): string => text.replace(/[^A-Za-z0-9+-]/g, '-').replace(/^-/, 'x');

/** The folder and file-name suffix of a solution at the IVS data centres, such as gsf2020a. */
export const ivsSolutionName = ({ centre = DEFAULT_AGENCY, solution = '0000a' }: SolutionCode = {}): string =>
  safe(`${centre}${solution}`).toLowerCase();

/** Such as 21MAY10XA_gfz2019a.snx. The data centres want it gzipped, with .gz added. */
export const ivsSinexFileName = (sessionName: string, code?: SolutionCode): string =>
  `${safe(sessionName).slice(0, 64)}_${ivsSolutionName(code)}.snx`;

const DATABASE_NAME = /(?<![A-Z0-9])(\d\d[A-Z]{3}\d\d[A-Z]{1,2}|\d{8}-[a-z0-9]{1,12})(?![A-Z0-9])/i;

/** The IVS database name in a file name or a description, in its conventional case. */
export function findDatabaseName(text: string): string | undefined {
  const name = DATABASE_NAME.exec(text)?.[1];
  return name?.includes('-') ? name.toLowerCase() : name?.toUpperCase();
}

/** The centre and the solution in an IVS file name. */
export function findSolutionCode(fileName: string): SolutionCode | undefined {
  const match = /_([a-z]{3})(\d[a-z0-9]{4})\.sn[xi](?:\.(?:gz|z))?$/i.exec(fileName);
  return match ? { centre: match[1], solution: match[2].toLowerCase() } : undefined;
}
