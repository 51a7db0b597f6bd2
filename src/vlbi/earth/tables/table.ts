export type Table = readonly Float64Array[];

/** Typed rows: among plain ones, those of whole numbers have another layout, which slows every loop over them. */
export const table = (rows: number[][]): Table => rows.map((row) => new Float64Array(row));
