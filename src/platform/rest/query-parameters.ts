import { z } from 'zod';
import { shapeOf } from '../api/schema-shape.js';

const BOOLEANS = new Map([
  ['', true],
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

function parsedOrAsItIs(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Text that does not fit the type is left as it is, for validation to refuse. */
function convert(schema: z.ZodType, value: unknown): unknown {
  const { core } = shapeOf(schema, 'input');
  if (core instanceof z.ZodArray) {
    const split = (text: string): unknown =>
      text.startsWith('[') || text.startsWith('{') ? parsedOrAsItIs(text) : text.split(',');
    const items = [value].flat().flatMap((text) => split(String(text)));
    return items.map((item) => (typeof item === 'string' ? convert(core.element as z.ZodType, item) : item));
  }
  if (typeof value !== 'string') return value;
  if (core instanceof z.ZodNumber) return value.trim() && Number.isFinite(Number(value)) ? Number(value) : value;
  if (core instanceof z.ZodBoolean) return BOOLEANS.get(value.toLowerCase()) ?? value;
  return core instanceof z.ZodObject ? parsedOrAsItIs(value) : value;
}

/** Gives text parameters the types of the input's fields. Lists are repeated or comma-separated; objects are JSON. */
export function typedParameters(input: z.ZodObject, parameters: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, value]) => [
      name,
      Object.hasOwn(input.shape, name) ? convert(input.shape[name], value) : value,
    ]),
  );
}
