// Prints every route and GraphQL resolver of the built service with its access rule, as Nest and GraphQL see them.
import { importFeatureModules } from '../../../dist/app/feature-modules.js';
import { declaredFields, operationOf } from '../../../dist/platform/api/operation.js';
import { buildGraphqlSchema } from '../../../dist/platform/graphql/schema.js';

const modules = new Set(await importFeatureModules());
const rules = [];
for (const module of modules) {
  const listed = (key) => module[key] ?? Reflect.getMetadata(key, module) ?? [];
  for (const imported of listed('imports')) modules.add(imported);
  for (const controller of listed('controllers')) {
    const names = new Set();
    for (let at = controller.prototype; at !== Object.prototype; at = Object.getPrototypeOf(at)) {
      for (const name of Object.getOwnPropertyNames(at)) names.add(name);
    }
    for (const handler of [...names].map((name) => controller.prototype[name])) {
      if (typeof handler !== 'function' || !Reflect.hasMetadata('method', handler)) continue;
      const spec = operationOf(handler);
      rules.push({ name: spec?.rest ?? `${controller.name}.${handler.name}`, rule: spec?.access });
    }
  }
}
const schema = buildGraphqlSchema();
for (const root of [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()]) {
  for (const { name, extensions } of Object.values(root.getFields())) {
    rules.push({ name: `${root.name} ${name}`, rule: extensions.access });
  }
}
const nested = declaredFields.map(({ spec }) => ({ name: `${spec.on}.${spec.name}`, rule: spec.access }));
console.log(JSON.stringify({ rules, nested }));
