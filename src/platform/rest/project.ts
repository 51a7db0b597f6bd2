import { z } from 'zod';
import { shapeOf } from '../api/schema-shape.js';

type Projector = (value: unknown) => unknown;

const projectors = new WeakMap<z.ZodType, Projector>();

function buildProjector(schema: z.ZodType): Projector {
  const { core, optional, nullable } = shapeOf(schema, 'output');
  const missing = optional && !nullable ? undefined : null;
  // The parts are looked up on first use, since a schema may contain itself.
  if (core instanceof z.ZodArray) {
    let projectItem: Projector | undefined;
    return (value) =>
      value == null
        ? missing
        : Array.from(value as unknown[], (projectItem ??= projectorOf(core.element as z.ZodType)));
  }
  if (!(core instanceof z.ZodObject)) return (value) => value ?? missing;
  const keys = Object.keys(core.shape);
  let fields: Projector[] | undefined;
  return (value) => {
    if (value == null) return missing;
    fields ??= keys.map((key) => projectorOf(core.shape[key]));
    const projected: Record<string, unknown> = {};
    for (let i = 0; i < keys.length; i++) projected[keys[i]] = fields[i]((value as Record<string, unknown>)[keys[i]]);
    return projected;
  };
}

function projectorOf(schema: z.ZodType): Projector {
  if (!projectors.has(schema)) projectors.set(schema, buildProjector(schema));
  return projectors.get(schema)!;
}

/** Cuts a value down to the fields of its schema, so that entities can be returned as they are. */
export const project = (schema: z.ZodType, value: unknown): unknown => projectorOf(schema)(value);
