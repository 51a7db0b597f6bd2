import { z } from 'zod';
import { withUnit } from '../api/field-units.js';

export type JsonSchema = z.core.JSONSchema.BaseSchema;

export const COMPONENTS = '#/components/schemas/';
const SAFE_INTEGER_BOUNDS = ['minimum', 'maximum'] as const;

const holdsNumbers = (schema: JsonSchema): boolean =>
  schema.type === 'number' ||
  schema.type === 'integer' ||
  [schema.items ?? [], schema.anyOf ?? []].flat().some((part) => holdsNumbers(part as JsonSchema));

function addUnits({ properties = {} }: JsonSchema): void {
  for (const [name, field] of Object.entries(properties as Record<string, JsonSchema>)) {
    if (holdsNumbers(field)) properties[name] = { ...field, description: withUnit(field.description, name) };
  }
}

/** Converts zod schemas for an OpenAPI document, and gathers those with an id as its components. */
export class JsonSchemas {
  readonly components: Record<string, JsonSchema> = {};

  /** Inputs, where defaults make fields optional, are named with the suffix Input. */
  convert(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
    const nameOf = (id: string): string => (io === 'input' ? `${id.replace(/Input$/, '')}Input` : id);
    // Wrapped, so that a schema with an id comes out as a reference.
    const wrapped = z.toJSONSchema(z.object({ root: schema }), {
      io,
      unrepresentable: 'any',
      override: ({ jsonSchema }) => {
        // Replies gain fields over time, which a generated client must tolerate.
        if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
        for (const bound of SAFE_INTEGER_BOUNDS) {
          if (Math.abs(jsonSchema[bound] ?? 0) === Number.MAX_SAFE_INTEGER) delete jsonSchema[bound];
        }
      },
    });
    const { properties, $defs = {} } = JSON.parse(JSON.stringify(wrapped), (key, value) => {
      if (value?.type === 'object') addUnits(value);
      return key === '$ref' && typeof value === 'string' ? COMPONENTS + nameOf(value.replace('#/$defs/', '')) : value;
    });
    for (const [id, definition] of Object.entries<JsonSchema>($defs)) {
      delete definition.id;
      this.components[nameOf(id)] = definition;
    }
    return properties.root;
  }
}
