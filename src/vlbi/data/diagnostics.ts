/** Something missing or doubtful that did not stop the work. The code is kebab-case and stable. */
export interface Warning {
  code: string;
  message: string;
}

export interface InputPosition {
  file?: string;
  /** Counted from 1. */
  line?: number;
  byteOffset?: number;
  /** The path of an option or JSON field, such as `editing.outliers.threshold`. */
  field?: string;
}

function describePosition({ file, line, byteOffset, field }: InputPosition): string {
  const parts = [file, line && `line ${line}`, byteOffset !== undefined && `byte ${byteOffset}`, field];
  return parts.filter(Boolean).join(', ');
}

/** The input is at fault, so trying again cannot help. The code is kebab-case and stable. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly code: string,
    readonly reason: string,
    readonly position: InputPosition = {},
  ) {
    const where = describePosition(position);
    super(where ? `${where}: ${reason}` : reason);
  }
}

/** Reports how far a computation has come, from 0 to 1. */
export type ProgressListener = (fraction: number, stage: string) => void;
