export interface SolveSettings {
  preset: string;
  solutionSeries: string;
  optionsText: string;
  publish: boolean;
}

export const NO_SETTINGS: SolveSettings = { preset: '', solutionSeries: '', optionsText: '', publish: false };

function parseOptions(text: string): object {
  let options: unknown;
  try {
    options = JSON.parse(text.trim() || '{}');
  } catch (error) {
    throw new Error(`The options are not valid JSON. ${(error as Error).message}`, { cause: error });
  }
  if (typeof options === 'object' && options !== null && !Array.isArray(options)) return options;
  throw new Error('The options must be a JSON object, such as {"estimator": "least-squares"}.');
}

/** The fields that a solve job and a batch share. A preset named in the options wins over the chosen one. */
export function jobFields({ preset, solutionSeries, optionsText, publish }: SolveSettings): object {
  return {
    options: { ...(preset && { preset }), ...parseOptions(optionsText) },
    ...(solutionSeries && { solutionSeries }),
    ...(publish && { publish }),
  };
}

export const solveRequest = (sessionIds: string[], fields: object): object =>
  sessionIds.length === 1
    ? { type: 'solve', sessionId: sessionIds[0], ...fields }
    : { type: 'batch', sessionIds, ...fields };
