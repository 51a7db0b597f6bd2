import { z } from 'zod';

export interface Shape {
  /** The schema without optional, nullable, default, lazy and pipe. */
  core: z.ZodType;
  optional: boolean;
  nullable: boolean;
  /** The outermost description. */
  description?: string;
  defaultValue?: unknown;
}

type Direction = 'input' | 'output';

const shapes = { input: new WeakMap<z.ZodType, Shape>(), output: new WeakMap<z.ZodType, Shape>() };

function unwrap(schema: z.ZodType, direction: Direction): Shape {
  const around = (inner: z.core.SomeType, changes: Partial<Shape> = {}): Shape => ({
    ...shapeOf(inner as z.ZodType, direction),
    ...changes,
  });
  if (schema instanceof z.ZodOptional) return around(schema.unwrap(), { optional: true });
  if (schema instanceof z.ZodNullable) return around(schema.unwrap(), { nullable: true });
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return around(schema.unwrap(), { optional: direction === 'input', defaultValue: schema.def.defaultValue });
  }
  if (schema instanceof z.ZodLazy) return around(schema._zod.innerType);
  if (schema instanceof z.ZodReadonly || schema instanceof z.ZodNonOptional) return around(schema.unwrap());
  if (schema instanceof z.ZodPipe) return around(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  return { core: schema, optional: false, nullable: false };
}

export function shapeOf(schema: z.ZodType, direction: Direction): Shape {
  let shape = shapes[direction].get(schema);
  if (!shape) {
    shape = unwrap(schema, direction);
    shape.description = schema.description ?? shape.description;
    shapes[direction].set(schema, shape);
  }
  return shape;
}

/** The schema that `.describe()` and the like were called on, up to the first that has an id. */
export function originOf(schema: z.ZodType): z.ZodType {
  const parent = schema._zod.parent as z.ZodType | undefined;
  return schema.meta()?.id || !parent ? schema : originOf(parent);
}

export const idOf = (schema: z.ZodType): string | undefined => originOf(schema).meta()?.id;

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
