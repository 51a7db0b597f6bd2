import {
  GraphQLBoolean,
  type GraphQLFieldConfigMap,
  GraphQLFloat,
  GraphQLID,
  type GraphQLInputFieldConfigMap,
  GraphQLInputObjectType,
  type GraphQLInputType,
  GraphQLInt,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  type GraphQLOutputType,
  GraphQLScalarType,
  GraphQLString,
} from 'graphql';
import { z } from 'zod';
import { withUnit } from '../api/field-units.js';
import { capitalise, idOf, originOf, type Shape, shapeOf } from '../api/schema-shape.js';

const GraphQLJson = new GraphQLScalarType({ name: 'JSON', description: 'Any JSON value' });

/** Enumerations are strings, so that "least-squares" is spelled alike in GraphQL, REST and option files. */
function scalarOf(core: z.ZodType, fieldName: string): GraphQLScalarType {
  if (core instanceof z.ZodNumber) return core.format?.includes('int') ? GraphQLInt : GraphQLFloat;
  if (core instanceof z.ZodBoolean) return GraphQLBoolean;
  if (core instanceof z.ZodLiteral && typeof core.def.values[0] === 'string') return GraphQLString;
  if (core.def.type === 'string') return /^id$|Ids?$/.test(fieldName) ? GraphQLID : GraphQLString;
  return core.def.type === 'enum' || core.def.type === 'date' ? GraphQLString : GraphQLJson;
}

function describe({ core, description, defaultValue }: Shape, fieldName: string): string | undefined {
  const item = core instanceof z.ZodArray ? shapeOf(core.element as z.ZodType, 'input').core : core;
  const values = item instanceof z.ZodEnum && `One of ${item.options.map((value) => `"${value}"`).join(', ')}.`;
  const fallback =
    defaultValue !== undefined && !(core instanceof z.ZodObject) && `Default: ${JSON.stringify(defaultValue)}.`;
  const text = item instanceof z.ZodNumber ? withUnit(description, fieldName) : description;
  return [text?.replace(/\.?$/, '.'), values, fallback].filter(Boolean).join(' ') || undefined;
}

/** Gives a stored value the form that it has in REST. */
export function toGraphqlValue(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  return Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as unknown[], toGraphqlValue) : value;
}

type NamedTypes<Type> = Map<string, { origin: z.ZodType; type: Type }>;

function named<Type>(types: NamedTypes<Type>, name: string, object: z.ZodObject, create: () => Type): Type {
  const origin = originOf(object);
  const entry = types.get(name) ?? { origin, type: create() };
  if (entry.origin !== origin) throw new Error(`Two schemas would have the GraphQL name ${name}. Give one another id.`);
  types.set(name, entry);
  return entry.type;
}

/** Makes GraphQL types of zod schemas. An object type is named by its `id`, or else after the field that holds it. */
export class ZodTypes<Context> {
  private readonly outputs: NamedTypes<GraphQLObjectType> = new Map();
  private readonly inputs: NamedTypes<GraphQLInputObjectType> = new Map();

  constructor(private readonly extraFieldsOf: (typeName: string) => GraphQLFieldConfigMap<unknown, Context>) {}

  output(schema: z.ZodType, parentName: string, fieldName: string): GraphQLOutputType {
    const { core, optional, nullable } = shapeOf(schema, 'output');
    let type: GraphQLOutputType = scalarOf(core, fieldName);
    if (core instanceof z.ZodArray)
      type = new GraphQLList(this.output(core.element as z.ZodType, parentName, fieldName));
    if (core instanceof z.ZodObject) type = this.objectType(core, parentName + capitalise(fieldName));
    return optional || nullable ? type : new GraphQLNonNull(type);
  }

  /** Defaults are described but not declared, since a value that was left out must stay left out for presets. */
  inputFields(object: z.ZodObject, parentName: string): GraphQLInputFieldConfigMap {
    return Object.fromEntries(
      Object.entries<z.ZodType>(object.shape).map(([name, field]) => [
        name,
        { type: this.input(field, parentName, name), description: describe(shapeOf(field, 'input'), name) },
      ]),
    );
  }

  private input(schema: z.ZodType, parentName: string, fieldName: string): GraphQLInputType {
    const { core, optional, nullable } = shapeOf(schema, 'input');
    let type: GraphQLInputType = scalarOf(core, fieldName);
    if (core instanceof z.ZodArray)
      type = new GraphQLList(this.input(core.element as z.ZodType, parentName, fieldName));
    if (core instanceof z.ZodObject && Object.keys(core.shape).length > 0) {
      type = this.inputType(core, parentName + capitalise(fieldName));
    }
    return optional || nullable ? type : new GraphQLNonNull(type);
  }

  private inputType(object: z.ZodObject, fallbackName: string): GraphQLInputObjectType {
    const name = (idOf(object) ?? fallbackName).replace(/Input$/, '');
    const fields = (): GraphQLInputFieldConfigMap => this.inputFields(object, name);
    return named(this.inputs, name, object, () => new GraphQLInputObjectType({ name: `${name}Input`, fields }));
  }

  private objectType(object: z.ZodObject, fallbackName: string): GraphQLObjectType {
    const name = idOf(object) ?? fallbackName;
    const fields = (): GraphQLFieldConfigMap<Record<string, unknown>, Context> => ({
      ...this.outputFields(object, name),
      ...this.extraFieldsOf(name),
    });
    const { description } = originOf(object);
    return named(this.outputs, name, object, () => new GraphQLObjectType({ name, description, fields }));
  }

  private outputFields(object: z.ZodObject, typeName: string): GraphQLFieldConfigMap<Record<string, unknown>, Context> {
    return Object.fromEntries(
      Object.entries<z.ZodType>(object.shape).map(([name, field]) => [
        name,
        {
          type: this.output(field, typeName, name),
          description: describe({ ...shapeOf(field, 'output'), defaultValue: undefined }, name),
          resolve: (parent: Record<string, unknown>) => toGraphqlValue(parent[name]),
        },
      ]),
    );
  }
}
