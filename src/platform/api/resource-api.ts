import { Inject } from '@nestjs/common';
import { z } from 'zod';
import { idField, kindOf, nounOf, type OwnedResource, type ResourceClass } from '../access/owned-resource.js';
import { Resources } from '../access/resources.js';
import type { Call } from './call.js';
import { Operation } from './operation.js';

export const idInput = z.strictObject({ id: idField });
export type IdInput = z.infer<typeof idInput>;

const deleteInput = idInput.extend({
  cascade: z.boolean().default(false).describe('Also delete your private resources that were made from it'),
});

interface ResourceApiSpec<T extends OwnedResource> {
  entity: ResourceClass<T>;
  /** As in `publishSession`. */
  name: string;
  /** Of the collection, such as `/v1/sessions`. */
  path: `/${string}`;
  output: z.ZodType;
  /** Turns the entity into the output, where they differ. */
  present?: (resource: T) => unknown;
}

/** A base class for an API that gives it the operations publish, unpublish and delete. */
export function resourceApi<T extends OwnedResource>(spec: ResourceApiSpec<T>): new () => object {
  const { entity, name, path, output, present = (resource) => resource } = spec;
  const noun = nounOf(kindOf(entity));
  const common = { graphql: 'mutation', access: 'analyst', input: idInput } as const;

  class ResourceApi {
    @Inject(Resources) private readonly ownedResources!: Resources;

    @Operation({
      ...common,
      name: `publish${name}`,
      rest: `POST ${path}/:id/publish`,
      summary: `Publish the ${noun}`,
      description: 'Everyone may then read it. What it was made from stays as private as it is.',
      output,
    })
    async publishResource({ id }: IdInput, { caller }: Call): Promise<unknown> {
      return present(await this.ownedResources.setPublished(entity, id, true, caller));
    }

    @Operation({
      ...common,
      name: `unpublish${name}`,
      rest: `POST ${path}/:id/unpublish`,
      summary: `Make the ${noun} private again`,
      output,
    })
    async unpublishResource({ id }: IdInput, { caller }: Call): Promise<unknown> {
      return present(await this.ownedResources.setPublished(entity, id, false, caller));
    }

    @Operation({
      ...common,
      name: `delete${name}`,
      rest: `DELETE ${path}/:id`,
      summary: `Delete the ${noun}`,
      description: 'Refused with 409 while something that was made from it exists.',
      input: deleteInput,
    })
    deleteResource({ id, cascade }: z.infer<typeof deleteInput>, { caller }: Call): Promise<void> {
      return this.ownedResources.delete(entity, id, caller, cascade);
    }
  }
  return ResourceApi;
}
