import { InputError } from '../../data/diagnostics.js';
import { quoted } from '../text.js';

export interface Cell {
  /** Trimmed. */
  text: string;
  line: number;
  column: string;
}

export const invalidCell = ({ text, line, column }: Cell, problem: string): InputError =>
  new InputError('invalid-value', `${quoted(text)} ${problem}.`, { line, field: column });

export const ambiguousCell = ({ text, line, column }: Cell, readings: string, fix: string): InputError =>
  new InputError('ambiguous-value', `${quoted(text)} can mean ${readings}. ${fix}.`, { line, field: column });
